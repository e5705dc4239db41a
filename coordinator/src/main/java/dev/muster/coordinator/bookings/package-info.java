/**
 * Books teams that a client has chosen, says what is wrong with a booking, and keeps the bookings in order.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.coordinator.bookings;

import org.jspecify.annotations.NullMarked;
