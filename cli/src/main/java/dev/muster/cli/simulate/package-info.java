/**
 * Replays dated tasks under each way of setting prices, and shows the outcome.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.cli.simulate;

import org.jspecify.annotations.NullMarked;
