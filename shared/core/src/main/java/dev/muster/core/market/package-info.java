/**
 * Replays dated tasks on a pool, to learn prices and to judge them.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.core.market;

import org.jspecify.annotations.NullMarked;
