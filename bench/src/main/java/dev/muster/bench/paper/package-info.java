/** The paper's experiments, on its data or anyone's, and their report. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.bench.paper;

import org.jspecify.annotations.NullMarked;
