/**
 * The solvers that run on OR-Tools or beside it, and the worker that serves them.
 *
 * <p>Only {@code QuboSolvers.matcher()} and {@code Allocator} are a stable API; the rest is internal to Muster.
 */
@NullMarked
package dev.muster.worker.qubo;

import org.jspecify.annotations.NullMarked;
