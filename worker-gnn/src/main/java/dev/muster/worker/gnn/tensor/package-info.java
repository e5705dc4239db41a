/** Libtorch, and the one thread that shares the device among all work. Nothing here knows of tasks or teams. */
@NullMarked
package dev.muster.worker.gnn.tensor;

import org.jspecify.annotations.NullMarked;
