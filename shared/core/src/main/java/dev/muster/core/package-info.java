/**
 * Pools, tasks and results. {@link dev.muster.core.Matcher} is the way in.
 *
 * <p>Only the classes that docs/library.md lists are a stable API.
 */
@NullMarked
package dev.muster.core;

import org.jspecify.annotations.NullMarked;
