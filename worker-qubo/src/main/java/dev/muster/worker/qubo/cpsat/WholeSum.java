package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.muster.core.numbers.Grain;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A sum of amounts times whole variables, counted in whole units as CP-SAT needs. Where no unit divides every amount, they
 * are rounded down, so that the whole sum is a lower bound on the true one and rounding cannot cause a false proof.
 */
public final class WholeSum {
    /** The sum of all amounts is at most this many units, which doubles still count exactly. */
    private static final double MOST_UNITS = 0x1p50;

    private final List<IntVar> variables = new ArrayList<>();
    private final DoubleStream.Builder amounts = DoubleStream.builder();
    private double total;

    /** A sum in units of {@code unit}, which is {@code exact} if nothing was rounded. */
    public record Scaled(LinearExpr sum, double unit, boolean exact) {
        /** The most units that the sum can have if the true sum is at most {@code limit}. */
        long unitsWithin(double limit) {
            return (long) Math.min(2 * MOST_UNITS, Math.floor(limit / unit * (1 + 1e-15)));
        }
    }

    public void add(BoolVar variable, double amount) {
        add(variable, amount, 1);
    }

    void add(IntVar variable, double amount, int largestValue) {
        if (amount > 0) {
            variables.add(variable);
            amounts.add(amount);
            total += amount * largestValue;
        }
    }

    public Scaled scaled() {
        double[] terms = amounts.build().toArray();

        double grain = Grain.of(terms);
        boolean exact = grain > 0 && total / grain <= MOST_UNITS;
        double unit = exact
                ? grain
                : Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(total / MOST_UNITS) + 1));
        LinearExprBuilder sum = LinearExpr.newBuilder();
        for (int term = 0; term < terms.length; term++) {
            sum.addTerm(variables.get(term), exact ? Math.round(terms[term] / unit) : (long) (terms[term] / unit));
        }
        return new Scaled(sum.build(), unit, exact);
    }
}
