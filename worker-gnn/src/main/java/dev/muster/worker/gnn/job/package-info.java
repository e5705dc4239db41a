/** A job on its way through the GNN solvers, and how its result, its failure and its metrics go out. */
@NullMarked
package dev.muster.worker.gnn.job;

import org.jspecify.annotations.NullMarked;
