/** The network that is trained once for a pool, and answers a task in one pass: {@code gnn-pool}. */
@NullMarked
package dev.muster.worker.gnn.pool;

import org.jspecify.annotations.NullMarked;
