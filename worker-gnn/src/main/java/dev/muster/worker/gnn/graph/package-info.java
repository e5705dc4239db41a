/** What every network shares: a problem as a graph, its loss, and the rounding of outputs to a team. */
@NullMarked
package dev.muster.worker.gnn.graph;

import org.jspecify.annotations.NullMarked;
