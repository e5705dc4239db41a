/**
 * What learned prices gain in a test market, and what they cost.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.bench.foresight;

import org.jspecify.annotations.NullMarked;
