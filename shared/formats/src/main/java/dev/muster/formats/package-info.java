/** What clients send and get back, and the limits on it. */
@NullMarked
package dev.muster.formats;

import org.jspecify.annotations.NullMarked;
