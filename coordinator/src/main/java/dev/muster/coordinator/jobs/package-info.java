/**
 * Submits work to Kafka, and folds the jobs topic into an index on disk. Knows nothing of HTTP.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.jobs;

import org.jspecify.annotations.NullMarked;
