/**
 * Values of any size in a compacted topic, as pools and models are stored.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.blobs;

import org.jspecify.annotations.NullMarked;
