/** The muster command. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.cli;

import org.jspecify.annotations.NullMarked;
