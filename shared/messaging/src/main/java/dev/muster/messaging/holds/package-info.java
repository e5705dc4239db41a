/**
 * The worker that owns a pool's holds: it solves them in turn against its own calendar, and books them in groups.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.holds;

import org.jspecify.annotations.NullMarked;
