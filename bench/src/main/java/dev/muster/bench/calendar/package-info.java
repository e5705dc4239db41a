/** Solving and allocating around dates and bookings, in one process. */
@NullMarked
package dev.muster.bench.calendar;

import org.jspecify.annotations.NullMarked;
