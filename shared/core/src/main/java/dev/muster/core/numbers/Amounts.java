package dev.muster.core.numbers;

import dev.muster.core.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The rules for costs, weights and values, which are all doubles. */
public final class Amounts {
    /** Far below overflow, so that no sum or product of accepted amounts is infinite. */
    public static final double LARGEST = 1e100;

    /** Two sums that differ by less than this share are the same sum added in another order. */
    private static final double TOLERANCE = 1e-13;

    private static final int REPORTED_DIGITS = 15;

    private Amounts() {}

    /** Returns the amount, or refuses it in the name of {@code field} if it is negative or not finite. */
    public static double checked(String field, double amount) {
        if (!isValid(amount)) {
            String rule = amount > LARGEST && Double.isFinite(amount) ? "at most 1e100" : "finite and not negative";
            throw new BadInputException("invalid-value", field + " must be " + rule + ", but is " + text(amount));
        }
        return amount + 0.0;
    }

    public static boolean isValid(double amount) {
        return amount >= 0 && amount <= LARGEST;
    }

    /** The largest sum that still counts as equal to {@code amount}: 0.1 + 0.2 fits a budget of 0.3. */
    public static double ceiling(double amount) {
        return amount + Math.abs(amount) * TOLERANCE;
    }

    /** The smallest sum that still counts as equal to {@code amount}. */
    public static double floor(double amount) {
        return Double.isInfinite(amount) ? amount : amount - Math.abs(amount) * TOLERANCE;
    }

    /** Drops the binary noise from a sum whose terms were no larger than {@code magnitude}. */
    public static double clean(double amount, double magnitude) {
        if (amount == Math.rint(amount)) {
            return amount + 0.0;
        }
        if (magnitude >= 1e-3 && magnitude < 1e5) {
            double scale = magnitude < 1 ? 1e14 : magnitude < 1e3 ? 1e11 : 1e9;
            return Math.rint(amount * scale) / scale + 0.0;
        }
        // The noise is in the last digits of the terms, which in a difference are far from the last digits of the
        // result.
        double largest = Math.max(magnitude, Math.abs(amount));
        int decimals = REPORTED_DIGITS - 1 - (int) Math.floor(Math.log10(largest));
        double shorter = rounded(amount, decimals - 1);
        return Math.abs(shorter - amount) <= 16 * Math.ulp(largest) ? shorter : rounded(amount, decimals);
    }

    /** A finite amount to five digits, which is more than anything learned or sampled is good for. */
    public static double estimate(double amount) {
        return new BigDecimal(amount, new MathContext(5)).doubleValue();
    }

    /** A plain decimal with no exponent and no trailing zeros. */
    public static String text(double amount) {
        return Double.isFinite(amount)
                ? BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString()
                : Double.toString(amount);
    }

    private static double rounded(double amount, int decimals) {
        return new BigDecimal(amount)
                .setScale(Math.max(0, decimals), RoundingMode.HALF_EVEN)
                .doubleValue();
    }
}
