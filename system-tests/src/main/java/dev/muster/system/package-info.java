/**
 * Tests of Muster as a whole. Their classes run side by side in several JVMs, in no set order, so each keeps to its own
 * topic prefix, ports and folders, and waits for conditions, never for a length of time.
 */
@NullMarked
package dev.muster.system;

import org.jspecify.annotations.NullMarked;
