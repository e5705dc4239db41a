/** Arithmetic on amounts, and sorting by them. Internal. */
@NullMarked
package dev.muster.core.numbers;

import org.jspecify.annotations.NullMarked;
