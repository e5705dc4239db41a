/** Good teams without a proof: local search, repair and the paper's baselines. Internal. */
@NullMarked
package dev.muster.core.heuristic;

import org.jspecify.annotations.NullMarked;
