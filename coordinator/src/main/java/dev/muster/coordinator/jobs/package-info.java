/**
 * Submits work to Kafka, follows the jobs topic and wakes those who wait on it. Knows nothing of HTTP.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.jobs;

import org.jspecify.annotations.NullMarked;
