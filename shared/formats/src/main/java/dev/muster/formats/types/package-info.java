/** The kinds of value that a field can hold, each with its JSON, its cells and its flag. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.types;

import org.jspecify.annotations.NullMarked;
