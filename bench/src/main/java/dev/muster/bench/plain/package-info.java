/** The textbook model that the benchmarks compare Muster with. */
@NullMarked
package dev.muster.bench.plain;

import org.jspecify.annotations.NullMarked;
