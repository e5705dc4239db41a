/** How a pool is held in memory. Internal. */
@NullMarked
package dev.muster.core.pool;

import org.jspecify.annotations.NullMarked;
