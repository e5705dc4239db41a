/**
 * Learns a price for each expert from past tasks, with a graph network beside its baselines.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.worker.gnn.prices;

import org.jspecify.annotations.NullMarked;
