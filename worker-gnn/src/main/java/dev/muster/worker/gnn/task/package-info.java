/** The paper's network, which is trained on one task: {@code gnn}, {@code gnn-warm}, {@code gnn-sim} and {@code gnn-rand}. */
@NullMarked
package dev.muster.worker.gnn.task;

import org.jspecify.annotations.NullMarked;
