/**
 * The bookings topic, and the copy of every pool's bookings that each process decides from it.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.bookings;

import org.jspecify.annotations.NullMarked;
