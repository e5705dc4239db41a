/** The pools and tasks that benchmarks run on: read from a folder, or made up. */
@NullMarked
package dev.muster.bench.data;

import org.jspecify.annotations.NullMarked;
