package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.muster.core.Control;
import dev.muster.core.qubo.PenaltyTerm;
import dev.muster.core.qubo.Qubo;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A QUBO as a CP-SAT model, with a start that the search must match or beat.
 *
 * <p>Squared penalties stay whole, each bounded by its chords. Multiplied out they are the same function, but their large terms cancel, and
 * the solver could no longer see that a penalty is never much below 0. Each variable's pairs become one integer, which
 * is their sum if the variable is set (Glover's linearisation), so the model grows with the variables, not the pairs.
 */
final class QuboModel {
    /** Sums up to this are exact in the doubles that CP-SAT's bounds pass through. */
    private static final double LARGEST_SUM = 0x1p52;

    private static final int MOST_DECIMALS = 9;
    /** A penalty is exact this far from its least value. Further off, it has ever fewer chords. */
    private static final int EXACT_REACH = 16;

    private final CpModel model = CpSatRunner.newModel();
    private final LinearExprBuilder objective = LinearExpr.newBuilder();
    private final Qubo terms;
    private final boolean[] start;
    private final BoolVar[] bits;
    private final List<Square> squares;
    private final double scale;
    private final boolean exact;

    /** A penalty, and the values that its h can take. */
    private record Square(PenaltyTerm constraint, long least, long most) {
        static Square of(PenaltyTerm constraint) {
            long[] coefficients = constraint.coefficients();
            return new Square(
                    constraint,
                    constraint.constant()
                            + Arrays.stream(coefficients).filter(a -> a < 0).sum(),
                    constraint.constant()
                            + Arrays.stream(coefficients).filter(a -> a > 0).sum());
        }

        /** Where the penalty is least. */
        long vertex() {
            double p2 = constraint.p2();
            return p2 == 0 ? most : Math.max(least, Math.min(most, Math.round(constraint.p1() / (2 * p2))));
        }

        /** Only the values whose penalty is at most {@code ceiling}, and {@code kept} whatever the rounding. */
        Square below(double ceiling, long kept) {
            if (constraint.p2() == 0) {
                return this;
            }
            double centre = constraint.p1() / (2 * constraint.p2());
            double reach = Math.sqrt(centre * centre + Math.max(0, ceiling) / constraint.p2()) * (1 + 1e-9);
            return new Square(
                    constraint,
                    Math.min(kept, Math.max(least, (long) Math.ceil(centre - reach))),
                    Math.max(kept, Math.min(most, (long) Math.floor(centre + reach))));
        }

        /** Each a for which the line through the penalties of a and a + 1 bounds the penalty from below. */
        long[] chords() {
            long vertex = vertex();
            return LongStream.iterate(
                            0, reach -> reach <= most - least, reach -> reach + Math.max(1, reach / (EXACT_REACH / 2)))
                    .flatMap(reach -> LongStream.of(vertex + reach, vertex - reach - 1))
                    .filter(a -> a >= least && a <= most)
                    .toArray();
        }

        boolean isExactAt(boolean[] y) {
            long h = constraint.excess(y);
            return constraint.p2() == 0 || Arrays.stream(chords()).anyMatch(a -> a == h || a + 1 == h);
        }

        double magnitude() {
            double h = Math.max(1.0, (double) Math.max(-least, most));
            return 4 * h * (constraint.p2() * h + constraint.p1());
        }
    }

    /** Models {@code terms} plus the constraints' penalties. It is incomplete if the control has said to stop. */
    QuboModel(Qubo terms, List<PenaltyTerm> constraints, boolean[] start, Control control) {
        this.terms = terms;
        this.start = start;
        squares = narrowed(constraints);
        double magnitude = coefficients().map(Math::abs).sum()
                + squares.stream().mapToDouble(Square::magnitude).sum();
        double widest = Math.min(Double.MAX_VALUE, LARGEST_SUM / magnitude);
        scale = IntStream.rangeClosed(0, MOST_DECIMALS)
                .mapToDouble(decimals -> Math.pow(10, decimals))
                .filter(power -> power <= widest && isWholeAt(power))
                .findFirst()
                .orElse(widest / 1024);
        exact = isWholeAt(scale);
        bits = new BoolVar[terms.size()];
        for (int variable = 0; variable < bits.length; variable++) {
            bits[variable] = model.newBoolVar("");
            model.addHint(bits[variable], start[variable]);
            objective.addTerm(bits[variable], scaled(terms.linear(variable)));
        }
        for (int variable = 0; variable < bits.length && !control.shouldStop(); variable++) {
            addPairs(variable);
        }
        for (int at = 0; at < squares.size() && !control.shouldStop(); at++) {
            addSquare(squares.get(at));
        }
        model.minimize(objective);
    }

    CpModel model() {
        return model;
    }

    /** Whether this minimum of the model is one of the QUBO: nothing was rounded, and no penalty falls short there. */
    boolean proves(boolean[] minimum) {
        return exact && squares.stream().allMatch(square -> square.isExactAt(minimum));
    }

    boolean[] point(Predicate<BoolVar> isSet) {
        boolean[] y = new boolean[bits.length];
        for (int variable = 0; variable < y.length; variable++) {
            y[variable] = isSet.test(bits[variable]);
        }
        return y;
    }

    /** No penalty of a point as good as the start exceeds the start's energy above the least of everything else. */
    private List<Square> narrowed(List<PenaltyTerm> constraints) {
        List<Square> whole = constraints.stream().map(Square::of).toList();
        double room = terms.energy(start) - terms.offset();
        for (int variable = 0; variable < terms.size(); variable++) {
            room -= Math.min(0, terms.linear(variable));
            for (double weight : terms.weights(variable)) {
                room -= Math.min(0, weight / 2);
            }
        }
        for (Square square : whole) {
            PenaltyTerm constraint = square.constraint();
            room += constraint.penalty(constraint.excess(start)) - Math.min(0, constraint.penalty(square.vertex()));
        }
        double ceiling = room;
        return whole.stream()
                .map(square -> square.below(ceiling, square.constraint().excess(start)))
                .toList();
    }

    private void addPairs(int variable) {
        int[] others = terms.neighbours(variable);
        if (others.length == 0 || others[0] > variable) {
            return;
        }
        LinearExprBuilder sum = LinearExpr.newBuilder();
        long least = 0;
        long most = 0;
        long atStart = 0;
        for (int at = 0; at < others.length && others[at] < variable; at++) {
            long weight = scaled(terms.weights(variable)[at]);
            sum.addTerm(bits[others[at]], weight);
            least += Math.min(0, weight);
            most += Math.max(0, weight);
            atStart += start[variable] && start[others[at]] ? weight : 0;
        }
        IntVar pairs = integer(least, most, atStart);
        model.addEquality(pairs, sum).onlyEnforceIf(bits[variable]);
        model.addEquality(pairs, 0).onlyEnforceIf(bits[variable].not());
        objective.add(pairs);
    }

    private void addSquare(Square square) {
        PenaltyTerm constraint = square.constraint();
        LinearExprBuilder sum = LinearExpr.newBuilder().add(constraint.constant());
        for (int at = 0; at < constraint.variables().length; at++) {
            sum.addTerm(bits[constraint.variables()[at]], constraint.coefficients()[at]);
        }
        long atStart = constraint.excess(start);
        IntVar h = integer(square.least(), square.most(), atStart);
        model.addEquality(h, sum);
        long vertex = square.vertex();
        long lowest = Math.min(
                penalty(constraint, vertex),
                Math.min(penalty(constraint, vertex - 1), penalty(constraint, vertex + 1)));
        long highest = Math.max(penalty(constraint, square.least()), penalty(constraint, square.most()));
        IntVar penalty = integer(Math.min(lowest, penalty(constraint, atStart)), highest, penalty(constraint, atStart));
        objective.add(penalty);
        // With only a bound on it, CP-SAT can spend minutes lowering the penalty by 1 at a time.
        model.addMaxEquality(
                penalty,
                LongStream.concat(Arrays.stream(square.chords()), LongStream.of(atStart))
                        .distinct()
                        .mapToObj(a -> chord(constraint, h, a))
                        .toList());
    }

    private LinearExpr chord(PenaltyTerm constraint, IntVar h, long a) {
        long slope = penalty(constraint, a + 1) - penalty(constraint, a);
        return LinearExpr.affine(h, slope, penalty(constraint, a) - slope * a);
    }

    private long penalty(PenaltyTerm constraint, long h) {
        return h * (scaled(constraint.p2()) * h - scaled(constraint.p1()));
    }

    private IntVar integer(long least, long most, long atStart) {
        IntVar integer = model.newIntVar(least, most, "");
        model.addHint(integer, atStart);
        return integer;
    }

    private long scaled(double coefficient) {
        return Math.round(coefficient * scale);
    }

    /** Allows for the last bits of a decimal, which binary cannot hold. */
    private boolean isWholeAt(double factor) {
        return coefficients()
                .map(coefficient -> Math.abs(coefficient * factor))
                .allMatch(scaled -> Math.abs(scaled - Math.rint(scaled)) <= Math.min(1e-6, scaled * 1e-14));
    }

    private DoubleStream coefficients() {
        return DoubleStream.concat(
                IntStream.range(0, terms.size())
                        .boxed()
                        .flatMapToDouble(variable -> DoubleStream.concat(
                                DoubleStream.of(terms.linear(variable)), Arrays.stream(terms.weights(variable)))),
                squares.stream()
                        .flatMapToDouble(square -> DoubleStream.of(
                                square.constraint().p1(), square.constraint().p2())));
    }
}
