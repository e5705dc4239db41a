/** Pools, tasks and results. {@link dev.muster.core.Matcher} is the way in. */
@NullMarked
package dev.muster.core;

import org.jspecify.annotations.NullMarked;
