/** The commands that solve from files. */
@NullMarked
package dev.muster.cli.solve;

import org.jspecify.annotations.NullMarked;
