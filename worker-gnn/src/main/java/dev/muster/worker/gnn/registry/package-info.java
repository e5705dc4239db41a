/** Describes new models, and chooses stored ones for a job. The networks say which shapes are sound. */
@NullMarked
package dev.muster.worker.gnn.registry;

import org.jspecify.annotations.NullMarked;
