package dev.muster.coordinator.jobs;

/** How many tasks ended in each second of the last minute, by the log's timestamps and so over all coordinators. */
public final class Throughput {
    private static final int SECONDS = 60;

    /** Twice as many slots as are shown, so that a clock a little ahead overwrites none of them. */
    private final long[] seconds = new long[2 * SECONDS];

    private final int[] counts = new int[2 * SECONDS];

    Throughput() {}

    synchronized void add(long time) {
        long second = time / 1000;
        int slot = Math.floorMod(second, seconds.length);
        if (second > seconds[slot]) {
            seconds[slot] = second;
            counts[slot] = 0;
        }
        if (second == seconds[slot]) {
            counts[slot]++;
        }
    }

    /** The whole seconds before {@code now}, oldest first. */
    public synchronized int[] lastMinute(long now) {
        int[] series = new int[SECONDS];
        for (int at = 0; at < SECONDS; at++) {
            long second = now / 1000 - SECONDS + at;
            int slot = Math.floorMod(second, seconds.length);
            series[at] = seconds[slot] == second ? counts[slot] : 0;
        }
        return series;
    }
}
