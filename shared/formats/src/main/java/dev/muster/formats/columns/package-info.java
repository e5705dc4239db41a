/** Finds a table's header, and turns the cells under it into values. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.columns;

import org.jspecify.annotations.NullMarked;
