/** Works out how a table is laid out where its header does not say: skills matrices, and columns under unknown names. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.layouts;

import org.jspecify.annotations.NullMarked;
