/** The commands that solve from files. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.cli.solve;

import org.jspecify.annotations.NullMarked;
