package dev.muster.core.pool;

import dev.muster.core.DateRange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The days on which experts are away, as pairs of a first and a last epoch day. Only a builder adds to it. */
public final class Absences {
    static final int[] NONE = {};

    /** Expert i's pairs are days[starts[i]] up to days[starts[i + 1]]. It ends after the last expert who has any. */
    private int[] starts = {0};

    private int[] days = NONE;
    private int size;

    Absences() {}

    /** Rising, with ranges that overlap or touch made one. */
    static int[] merged(List<DateRange> ranges) {
        if (ranges.isEmpty()) {
            return NONE;
        }
        int[] pairs = new int[2 * ranges.size()];
        int count = 0;
        for (DateRange range :
                ranges.stream().sorted(Comparator.comparing(DateRange::from)).toList()) {
            int first = (int) range.from().toEpochDay();
            int last = (int) range.to().toEpochDay();
            if (count > 0 && first <= pairs[count - 1] + 1) {
                pairs[count - 1] = Math.max(pairs[count - 1], last);
            } else {
                pairs[count++] = first;
                pairs[count++] = last;
            }
        }
        return Arrays.copyOf(pairs, count);
    }

    public static List<DateRange> ranges(int[] pairs) {
        List<DateRange> ranges = new ArrayList<>();
        for (int at = 0; at < pairs.length; at += 2) {
            ranges.add(new DateRange(LocalDate.ofEpochDay(pairs[at]), LocalDate.ofEpochDay(pairs[at + 1])));
        }
        return ranges;
    }

    /** A copy, or the one empty array. */
    public int[] of(int expert) {
        return expert >= size || starts[expert] == starts[expert + 1]
                ? NONE
                : Arrays.copyOfRange(days, starts[expert], starts[expert + 1]);
    }

    /** Experts must come in rising order. */
    void append(int expert, int[] pairs) {
        if (pairs.length == 0) {
            return;
        }
        int from = starts[size];
        int to = Math.addExact(from, pairs.length);
        if (expert + 2 > starts.length) {
            starts = Arrays.copyOf(starts, expert + 2 + expert / 2);
        }
        if (to > days.length) {
            days = Arrays.copyOf(days, to + to / 2);
        }
        System.arraycopy(pairs, 0, days, from, pairs.length);
        Arrays.fill(starts, size, expert + 1, from);
        size = expert + 1;
        starts[size] = to;
    }

    void trim() {
        starts = Arrays.copyOf(starts, size + 1);
        days = Arrays.copyOf(days, starts[size]);
    }
}
