package dev.muster.core.numbers;

/** The largest step of which some amounts are all multiples. Sums of them that differ, differ by at least that. */
public final class Grain {
    private static final int MOST_DECIMALS = 6;
    private static final double LARGEST_EXACT = 1e15;

    private Grain() {}

    /** The step, or 0 if some amount has too many digits to have one. */
    public static double of(double[] amounts) {
        double scale = 1;
        for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++, scale *= 10) {
            long divisor = commonDivisor(amounts, scale);
            if (divisor >= 0) {
                return Math.max(1, divisor) / scale;
            }
        }
        return 0;
    }

    private static long commonDivisor(double[] amounts, double scale) {
        long divisor = 0;
        for (double amount : amounts) {
            double scaled = amount * scale;
            if (scaled > LARGEST_EXACT || Math.abs(scaled - Math.rint(scaled)) > Math.min(1e-6, 8 * Math.ulp(scaled))) {
                return -1;
            }
            for (long next = Math.round(scaled); next != 0 && divisor != 1; ) {
                long remainder = divisor % next;
                divisor = next;
                next = remainder;
            }
        }
        return divisor;
    }
}
