package dev.muster.core.qubo;

import dev.muster.core.presolve.Instance;
import java.math.BigInteger;

/** Fees and the budget as whole numbers of one unit, since slack bits can only count. */
final class FeeUnits {
    /** The penalty squares these numbers, and Q must still tell teams apart in the digits that are left. */
    private static final long MOST_UNITS = 1 << 17;

    private static final int MOST_DECIMALS = 6;

    final long budget;
    /** By candidate. A fee above the budget counts as one unit above it. */
    final long[] fees;

    /** Exact if the fees have a common divisor that is large enough. If not they are rounded up, never down. */
    FeeUnits(Instance instance) {
        double limit = instance.feeLimit();
        double divisor = commonDivisor(instance);
        boolean exact = divisor > 0 && limit / divisor <= MOST_UNITS;
        double unit = exact ? divisor : Math.max(limit / MOST_UNITS, Double.MIN_NORMAL);
        budget = exact ? (long) (limit / unit) : Math.round(limit / unit);
        fees = new long[instance.candidateCount()];
        for (int candidate = 0; candidate < fees.length; candidate++) {
            double fee = instance.fee(candidate);
            long units = (long) (exact ? Math.rint(fee / unit) : Math.ceil(fee / unit));
            fees[candidate] = fee > limit ? budget + 1 : Math.min(units, budget);
        }
    }

    /** The greatest decimal that divides every fee within the budget, or 0 if there is none. */
    private static double commonDivisor(Instance instance) {
        double scale = Math.pow(10, MOST_DECIMALS);
        BigInteger divisor = BigInteger.ZERO;
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            double fee = instance.fee(candidate);
            if (fee <= instance.feeLimit()) {
                long scaled = Math.round(fee * scale);
                if (scaled / scale != fee) {
                    return 0;
                }
                divisor = divisor.gcd(BigInteger.valueOf(scaled));
            }
        }
        return divisor.signum() == 0 ? Math.max(1, instance.feeLimit()) : divisor.doubleValue() / scale;
    }
}
