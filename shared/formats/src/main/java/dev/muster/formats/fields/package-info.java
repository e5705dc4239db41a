/** Declares each field of a task and of an expert once, for JSON, files and flags. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.fields;

import org.jspecify.annotations.NullMarked;
