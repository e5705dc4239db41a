package dev.muster.core.problem;

import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Preference;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.numbers.Grain;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns a goal into the one number that every search maximises, a team's worth: λ times its weight, less its charges.
 *
 * <p>Under the goal {@code value}, worth is value. Under {@code coverage}, λ is so large that the least gain in weight
 * is worth more than any team can be charged, which ranks teams by weight and then by charges.
 *
 * @param memberCharge charged for each member where nothing else is, so that the smallest team wins
 * @param mostCharges under {@code coverage}, no team without needless members is charged more
 * @param step under {@code coverage}, the least by which two teams' weights can differ; else 0
 */
public record Valuation(double lambda, double memberCharge, double mostCharges, double step) {
    private static final int MOST_SUMS = 4096;
    /** Weights that are too many and too fine to list their sums are told apart to this share of the largest. */
    private static final double FINEST_STEP = 1e-6;

    public static Valuation ofValue(double lambda) {
        return new Valuation(lambda, 0, 0, 0);
    }

    /** One valuation for problems whose weights and charges are to be added up. */
    public static Valuation ofCoverage(List<Problem> problems) {
        double charges = 0;
        double members = 0;
        double prices = 0;
        DoubleStream.Builder weights = DoubleStream.builder();
        for (Problem problem : problems) {
            int size = Math.min(problem.sizeLimit(), largestTeam(problem));
            members += size;
            prices += problem.charges() == null ? 0 : size * problem.charges().most();
            charges += mostCharges(problem, size);
            IntStream.range(0, problem.skillCount())
                    .forEach(skill -> weights.add(problem.task().weight(skill)));
            problem.task()
                    .roles()
                    .forEach(role -> IntStream.range(0, role.count()).forEach(seat -> weights.add(role.weight())));
        }
        double most = Math.max((charges == 0 ? members : charges) + prices, Double.MIN_NORMAL);
        double step = step(weights.build().filter(weight -> weight > 0).toArray());
        return new Valuation(
                Math.pow(10, Math.min(200, Math.ceil(Math.log10(1.5 * most / step)))),
                charges == 0 ? 1 : 0,
                most,
                step);
    }

    /** A bound on value from one on worth, given the value that was reached and all the weight that there is. */
    public double valueBound(double worthBound, double reached, double totalWeight) {
        if (step == 0) {
            return Math.max(reached, Amounts.clean(worthBound, Math.max(Math.abs(worthBound), lambda * totalWeight)));
        }
        double weight = Math.min(totalWeight, (worthBound + mostCharges) / lambda);
        return weight < reached + step * (1 - 1e-9) ? reached : Amounts.clean(weight, weight);
    }

    private static int largestTeam(Problem problem) {
        return problem.included().length
                + problem.skillCount()
                + problem.staffing().seatCount()
                + problem.staffing().quotas().stream()
                        .mapToInt(Staffing.Quota::least)
                        .sum();
    }

    private static double mostCharges(Problem problem, int size) {
        Pool pool = problem.pool();
        Objective objective = problem.objective();
        double charges = size
                * problem.task().prefer().stream()
                        .mapToDouble(Preference::penalty)
                        .sum();
        if (objective.countsFees()) {
            charges += Math.min(problem.feeLimit(), size * dearestFee(problem));
        }
        if (objective.needsPairCosts()) {
            charges += Scorer.dearestPair(pool) * (objective.sumsPairs() ? size * (size - 1.0) / 2 : 1);
        }
        return charges;
    }

    private static double dearestFee(Problem problem) {
        double dearest = Scorer.fees(problem, problem.included());
        for (Need need : problem.allNeeds()) {
            dearest = need.rankLimit() == 0 ? dearest : Math.max(dearest, need.fee(need.rankLimit() - 1));
        }
        return dearest;
    }

    private static double step(double[] weights) {
        double grain = Grain.of(weights);
        double largest = Arrays.stream(weights).max().orElse(1);
        if (grain >= largest / 1000) {
            return grain;
        }
        double[] sums = {0};
        for (double weight : weights) {
            sums = DoubleStream.concat(
                            Arrays.stream(sums),
                            Arrays.stream(sums).map(sum -> Amounts.clean(sum + weight, sum + weight)))
                    .sorted()
                    .distinct()
                    .toArray();
            if (sums.length > MOST_SUMS) {
                return Math.max(grain, largest * FINEST_STEP);
            }
        }
        double step = largest;
        for (int at = 1; at < sums.length; at++) {
            double gap = sums[at] - sums[at - 1];
            step = gap > 1e-10 * sums[at] ? Math.min(step, gap) : step;
        }
        return step;
    }
}
