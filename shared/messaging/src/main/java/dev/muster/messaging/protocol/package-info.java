/**
 * The requests, events and cancellations that services exchange, and their JSON. Nothing here does I/O.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.protocol;

import org.jspecify.annotations.NullMarked;
