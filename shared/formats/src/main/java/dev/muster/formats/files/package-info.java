/** Reads experts, tasks and pair costs from files as people save them. */
@NullMarked
package dev.muster.formats.files;

import org.jspecify.annotations.NullMarked;
