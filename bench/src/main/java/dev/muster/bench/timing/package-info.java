/**
 * Takes timings that can be compared.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.bench.timing;

import org.jspecify.annotations.NullMarked;
