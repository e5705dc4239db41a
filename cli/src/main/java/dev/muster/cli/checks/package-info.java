/** Checks of option values that several commands share. */
@NullMarked
package dev.muster.cli.checks;

import org.jspecify.annotations.NullMarked;
