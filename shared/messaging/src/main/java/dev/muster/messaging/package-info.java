/** Topics, messages and pool replication. {@link dev.muster.messaging.Cluster} is the way in. */
@NullMarked
package dev.muster.messaging;

import org.jspecify.annotations.NullMarked;
