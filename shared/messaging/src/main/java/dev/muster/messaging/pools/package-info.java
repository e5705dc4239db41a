/**
 * The pools topic, and the copy of every pool that each process builds from it.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.pools;

import org.jspecify.annotations.NullMarked;
