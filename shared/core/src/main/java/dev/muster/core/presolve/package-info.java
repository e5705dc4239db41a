/** Cuts a problem down to the experts and skills that can matter. Internal. */
@NullMarked
package dev.muster.core.presolve;

import org.jspecify.annotations.NullMarked;
