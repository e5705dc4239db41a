/** Searches that end in a proof or a bound. Internal. */
@NullMarked
package dev.muster.core.proof;

import org.jspecify.annotations.NullMarked;
