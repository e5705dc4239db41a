/** The benchmarks. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.bench;

import org.jspecify.annotations.NullMarked;
