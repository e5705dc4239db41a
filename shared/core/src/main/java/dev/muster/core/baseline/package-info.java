/**
 * The paper's baselines, which work on every expert who has a wanted skill and are never polished.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.core.baseline;

import org.jspecify.annotations.NullMarked;
