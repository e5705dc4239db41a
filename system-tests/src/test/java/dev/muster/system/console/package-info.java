/** The web console in real Chromium, against a real broker and real workers. */
@NullMarked
package dev.muster.system.console;

import org.jspecify.annotations.NullMarked;
