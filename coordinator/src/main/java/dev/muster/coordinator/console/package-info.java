/** Serves the web console, whose files are this package's resources. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.coordinator.console;

import org.jspecify.annotations.NullMarked;
