/** Serves the web console, whose files are this package's resources. */
@NullMarked
package dev.muster.coordinator.console;

import org.jspecify.annotations.NullMarked;
