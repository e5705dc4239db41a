/** Starts and stops the coordinator, the HTTP service in front of Kafka. */
@NullMarked
package dev.muster.coordinator;

import org.jspecify.annotations.NullMarked;
