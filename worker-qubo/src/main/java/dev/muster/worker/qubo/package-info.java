/** The solvers that run on OR-Tools or beside it, and the worker that serves them. */
@NullMarked
package dev.muster.worker.qubo;

import org.jspecify.annotations.NullMarked;
