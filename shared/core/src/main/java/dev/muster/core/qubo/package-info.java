/**
 * Team problems as quadratic unconstrained binary optimisation, and a search that minimises any QUBO.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.core.qubo;

import org.jspecify.annotations.NullMarked;
