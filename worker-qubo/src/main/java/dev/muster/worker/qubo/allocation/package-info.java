/** The search for a joint allocation. Internal. */
@NullMarked
package dev.muster.worker.qubo.allocation;

import org.jspecify.annotations.NullMarked;
