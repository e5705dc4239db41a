/**
 * The commands that export pools, bookings and models, and import them.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.cli.backup;

import org.jspecify.annotations.NullMarked;
