/** How benchmarks print their figures. */
@NullMarked
package dev.muster.bench.output;

import org.jspecify.annotations.NullMarked;
