/** The HTTP API, tested as a client uses it, through a real broker. */
@NullMarked
package dev.muster.system.api;

import org.jspecify.annotations.NullMarked;
