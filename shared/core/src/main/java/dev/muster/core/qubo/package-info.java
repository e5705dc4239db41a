/** Team problems as quadratic unconstrained binary optimisation, and a search that minimises any QUBO. */
@NullMarked
package dev.muster.core.qubo;

import org.jspecify.annotations.NullMarked;
