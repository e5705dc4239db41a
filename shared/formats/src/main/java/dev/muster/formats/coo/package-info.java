/** QUBOs in dimod's COO text: one term a line, as two indices and a number. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.coo;

import org.jspecify.annotations.NullMarked;
