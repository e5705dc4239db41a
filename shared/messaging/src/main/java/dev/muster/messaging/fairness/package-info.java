/**
 * Lets a slot run a request ahead of its place in a lane, so that no pool or batch waits for all of another's work.
 * The request stays in its lane until it is known to be done, so a fault here can repeat work but cannot lose it.
 */
@NullMarked
package dev.muster.messaging.fairness;

import org.jspecify.annotations.NullMarked;
