/**
 * What each expert's time is worth to tasks that have not arrived, and the models that say so.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.core.prices;

import org.jspecify.annotations.NullMarked;
