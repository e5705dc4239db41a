/**
 * Who is booked when, and so who is free for a task.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.core.calendar;

import org.jspecify.annotations.NullMarked;
