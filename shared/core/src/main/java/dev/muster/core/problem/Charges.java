package dev.muster.core.problem;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Task;
import dev.muster.core.prices.Prices;

/**
 * What prices add to each expert's cost in one task, in the units of a team's worth. Charges are rounded to about five
 * digits, as searches prune by the step between two costs and CP-SAT needs whole numbers.
 */
public final class Charges {
    private static final int DIGITS = 4;

    private final Prices prices;
    private final double stepsPerPrice;
    private final double grain;
    /** The grain as a quotient of two whole numbers, which keeps a charge the nearest double to its decimal. */
    private final double numerator;

    private final double denominator;

    /** @param rate the worth of a price of 1: the task's load times its days, times the worth of a unit of value */
    public Charges(Prices prices, double rate) {
        this.prices = prices;
        double most = prices.ceiling() * rate;
        int exponent = most > 1e-100 ? (int) Math.floor(Math.log10(most)) - DIGITS : 0;
        numerator = Math.pow(10, Math.max(0, exponent));
        denominator = Math.pow(10, Math.max(0, -exponent));
        grain = numerator / denominator;
        stepsPerPrice = rate / grain;
    }

    /** Refuses a task that asks for foresight and lacks a date. */
    public static void checkDates(Task task, Options options) {
        if (options.foresight() && (task.from() == null || task.to() == null)) {
            throw new BadInputException(
                    "missing-field",
                    "task " + quote(task.id()) + ": foresight needs both from and to, as a price is paid for each day");
        }
    }

    public double of(int expert) {
        return Math.rint(prices.of(expert) * stepsPerPrice) * numerator / denominator;
    }

    /** Every charge is a multiple of this. */
    public double grain() {
        return grain;
    }

    /** Nobody is charged more. */
    public double most() {
        return (prices.ceiling() * stepsPerPrice + 1) * grain;
    }
}
