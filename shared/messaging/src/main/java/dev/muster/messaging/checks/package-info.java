/** What Muster needs of a Kafka cluster, as checks that start-up, running services and {@code doctor} share. */
@NullMarked
package dev.muster.messaging.checks;

import org.jspecify.annotations.NullMarked;
