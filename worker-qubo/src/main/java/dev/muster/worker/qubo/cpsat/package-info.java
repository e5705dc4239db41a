/** Models for CP-SAT, and the solvers that hand over to it. Internal. */
@NullMarked
package dev.muster.worker.qubo.cpsat;

import org.jspecify.annotations.NullMarked;
