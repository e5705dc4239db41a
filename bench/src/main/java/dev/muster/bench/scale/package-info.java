/** The benchmark of the whole service, in separate processes on loopback. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.bench.scale;

import org.jspecify.annotations.NullMarked;
