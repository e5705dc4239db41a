/**
 * Everything between Muster and Kafka. {@link dev.muster.messaging.Cluster} is the way in.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging;

import org.jspecify.annotations.NullMarked;
