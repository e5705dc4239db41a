/** The paper's experiments, on its data or anyone's, and their report. */
@NullMarked
package dev.muster.cli.bench.paper;

import org.jspecify.annotations.NullMarked;
