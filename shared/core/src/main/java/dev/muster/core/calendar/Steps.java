package dev.muster.core.calendar;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One expert's booked load as a step function in an array: a day, the load from that day on, the next such day, and so
 * on. The load is 0 before the first step and from the last, and neighbouring steps differ.
 */
final class Steps {
    static final int[] NONE = {};

    private Steps() {}

    /** New steps with the load added on these days, or taken off if it is negative. */
    static int[] plus(int[] steps, Days days, int load) {
        int[] sum = new int[steps.length + 4];
        int length = 0;
        int at = 0;
        int old = 0;
        int written = 0;
        int end = days.last() + 1;
        for (long day = Math.min(days.first(), steps.length == 0 ? end : steps[0]); day != Long.MAX_VALUE; ) {
            if (at < steps.length && steps[at] == day) {
                old = steps[at + 1];
                at += 2;
            }
            int now = day >= days.first() && day < end ? (int) Math.min(Integer.MAX_VALUE, (long) old + load) : old;
            if (now != written) {
                sum[length++] = (int) day;
                sum[length++] = now;
                written = now;
            }
            long edge = day < days.first() ? days.first() : day < end ? end : Long.MAX_VALUE;
            day = Math.min(edge, at < steps.length ? steps[at] : Long.MAX_VALUE);
        }
        return length == 0 ? NONE : Arrays.copyOf(sum, length);
    }

    /** The greatest load on any of these days. */
    static int peak(int[] steps, Days days) {
        int peak = 0;
        for (int at = covering(steps, days.first()); at < steps.length && steps[at] <= days.last(); at += 2) {
            peak = Math.max(peak, steps[at + 1]);
        }
        return peak;
    }

    /** The first unbroken stretch with a load above {@code most} that meets these days, whole; null if there is none. */
    static @Nullable Days firstAbove(int[] steps, Days days, long most) {
        for (int at = covering(steps, days.first()); at < steps.length && steps[at] <= days.last(); at += 2) {
            if (steps[at + 1] > most) {
                int from = at;
                while (from > 0 && steps[from - 1] > most) {
                    from -= 2;
                }
                int to = at;
                while (steps[to + 1] > most) {
                    to += 2;
                }
                return new Days(steps[from], steps[to] - 1);
            }
        }
        return null;
    }

    /** Where the step that holds on this day is, or 0 if the day is before them all. */
    private static int covering(int[] steps, int day) {
        int low = 0;
        for (int high = steps.length / 2 - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (steps[2 * middle] <= day) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return 2 * low;
    }
}
