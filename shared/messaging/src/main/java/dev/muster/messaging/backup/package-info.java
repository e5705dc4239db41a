/**
 * Pools with their bookings and models, out of one deployment, through a file and into another.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.backup;

import org.jspecify.annotations.NullMarked;
