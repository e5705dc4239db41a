/**
 * Kafka's clients and Muster's topics: setting them up, writing to them and following them.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.kafka;

import org.jspecify.annotations.NullMarked;
