/**
 * The loop that takes requests from share groups and hands them to a worker as typed work.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.messaging.worker;

import org.jspecify.annotations.NullMarked;
