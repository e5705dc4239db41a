/** The benchmarks. */
@NullMarked
package dev.muster.cli.bench;

import org.jspecify.annotations.NullMarked;
