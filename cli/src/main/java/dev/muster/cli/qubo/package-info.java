/** The commands that export and solve QUBO files. */
@NullMarked
package dev.muster.cli.qubo;

import org.jspecify.annotations.NullMarked;
