/** Submits work to Kafka, and folds the jobs topic into an index on disk. Knows nothing of HTTP. */
@NullMarked
package dev.muster.coordinator.jobs;

import org.jspecify.annotations.NullMarked;
