/** The commands that export and solve QUBO files. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.cli.qubo;

import org.jspecify.annotations.NullMarked;
