/** Turns a CSV, xlsx or JSON file into rows of cells. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.table;

import org.jspecify.annotations.NullMarked;
