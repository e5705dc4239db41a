/** The benchmark of the whole service, in separate processes on loopback. */
@NullMarked
package dev.muster.cli.bench.scale;

import org.jspecify.annotations.NullMarked;
