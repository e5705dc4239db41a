/** The paper's baselines, which work on every expert who has a wanted skill and are never polished. */
@NullMarked
package dev.muster.core.baseline;

import org.jspecify.annotations.NullMarked;
