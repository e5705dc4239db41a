/** Starts and stops the coordinator, the HTTP service in front of Kafka. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.coordinator;

import org.jspecify.annotations.NullMarked;
