/** Reads experts, tasks and pair costs from files as people save them. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.importer;

import org.jspecify.annotations.NullMarked;
