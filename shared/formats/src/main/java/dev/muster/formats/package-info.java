/** What clients send and get back, and the limits on it. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats;

import org.jspecify.annotations.NullMarked;
