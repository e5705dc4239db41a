/** QUBOs in dimod's COO text: one term a line, as two indices and a number. */
@NullMarked
package dev.muster.formats.coo;

import org.jspecify.annotations.NullMarked;
