package dev.muster.core.presolve;

import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.problem.Charges;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Scorer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What is left of a problem once its included experts are on the team: the open skills and the room for others. */
final class Frame {
    /** Prices undo the order of fees, so finding the cheapest holder would take a walk past nearly all of them. */
    private static final int PRICED_HOLDERS_TRIED = 8;

    final Problem problem;
    /** By pool index: what an expert costs on top, as a penalty or because other tasks want them; infinite if taken. */
    final @Nullable IntToDoubleFunction surcharge;

    final int[] pinned;
    /** Included and excluded experts, rising: nobody here can be a candidate. */
    final int[] barred;

    /** The number of open skills, which is how much of the next four arrays is in use. */
    int skillCount;

    final Need[] needs;
    final double[] prizes;
    final boolean[] required;
    /** The least fee, with surcharge, of anyone who may join and has the skill; under prices, of the first few. */
    final double[] cheapest;

    /** The value of the pinned team, but for its diameter. */
    double baseValue;

    final double pinnedDiameter;
    final double feeLimit;
    final int sizeLimit;
    boolean infeasible;

    /** With {@code everySkill}, the pool's other skills follow the task's, at a prize of 0. */
    Frame(Problem problem, boolean everySkill, @Nullable IntToDoubleFunction prices) {
        surcharge = surcharge(problem, prices);
        this.problem = problem;
        Pool pool = problem.pool();
        pinned = problem.included();
        barred = union(pinned, problem.excluded());
        int room = problem.skillCount() + (everySkill ? pool.skillLimit() : 0);
        needs = new Need[room];
        prizes = new double[room];
        required = new boolean[room];
        cheapest = new double[room];
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            if (Scorer.covers(problem, pinned, skill)) {
                baseValue += problem.prize(skill);
            } else if (!open(
                    problem.need(skill), problem.prize(skill), problem.task().isRequired(skill))) {
                infeasible |= problem.task().isRequired(skill);
            }
        }
        if (everySkill) {
            openOtherSkills();
        }
        boolean diameter = problem.objective() == Objective.DIAMETER_COST;
        double pinnedCost = Scorer.cost(problem, pinned);
        pinnedDiameter = diameter ? pinnedCost : 0;
        baseValue -= diameter ? 0 : pinnedCost;
        feeLimit = problem.feeLimit() - Scorer.fees(problem, pinned);
        sizeLimit = problem.sizeLimit() == Integer.MAX_VALUE ? Integer.MAX_VALUE : problem.sizeLimit() - pinned.length;
        for (int member : pinned) {
            baseValue -= ownSurcharge(problem, member);
            infeasible |= !problem.admits(member);
        }
        infeasible |= feeLimit < 0 || sizeLimit < 0;
        infeasible = infeasible || (pinned.length > 0 && !problem.staffing().isWithinLimits(pinned));
    }

    /** The open skills as one word, if there are 1 to 64. */
    long allSkills() {
        return -1L >>> -skillCount;
    }

    boolean isBarred(int expert) {
        return barred.length > 0 && Arrays.binarySearch(barred, expert) >= 0;
    }

    /** What the objective charges for adding this expert to the pinned team alone, unless it charges the diameter. */
    double cost(int expert, double fee) {
        return cost(expert, fee, surcharge(expert));
    }

    /** The same where the expert's surcharge is known. */
    double cost(int expert, double fee, double knownSurcharge) {
        Objective objective = problem.objective();
        double cost = (objective.countsFees() ? fee : 0) + knownSurcharge;
        for (int at = 0; at < pinned.length && objective.sumsPairs(); at++) {
            cost += problem.pool().pairCost(pinned[at], expert);
        }
        return cost;
    }

    double surcharge(int expert) {
        return surcharge == null ? 0 : surcharge.applyAsDouble(expert);
    }

    /** The diameter of the pinned team with this expert. */
    double reach(int expert) {
        double reach = pinnedDiameter;
        for (int member : pinned) {
            reach = Math.max(reach, problem.pool().pairCost(member, expert));
        }
        return reach;
    }

    private static @Nullable IntToDoubleFunction surcharge(Problem problem, @Nullable IntToDoubleFunction prices) {
        if (!problem.staffing().hasPenalties() && problem.valuation().memberCharge() == 0) {
            Charges charges = problem.charges();
            if (charges == null || prices == null) {
                return charges == null ? prices : charges::of;
            }
        }
        return expert -> ownSurcharge(problem, expert) + (prices == null ? 0 : prices.applyAsDouble(expert));
    }

    private static double ownSurcharge(Problem problem, int expert) {
        Charges charges = problem.charges();
        return problem.staffing().penalty(expert)
                + problem.valuation().memberCharge()
                + (charges == null ? 0 : charges.of(expert));
    }

    private boolean open(Need need, double prize, boolean isRequired) {

        double least = Double.POSITIVE_INFINITY;
        // Past the first holder, the filter is asked only about one who would be the cheapest so far.
        int first = need.next(0, least);
        int enough = problem.charges() == null ? Integer.MAX_VALUE : first + PRICED_HOLDERS_TRIED;
        for (int rank = first;
                rank >= 0 && (rank < enough || least == Double.POSITIVE_INFINITY);
                rank = need.nextUnfiltered(rank + 1, Math.nextDown(least))) {
            int expert = need.expert(rank);
            double cost = need.fee(rank) + surcharge(expert);
            if (cost < least && !isBarred(expert) && (rank == first || need.isMetBy(expert))) {
                least = cost;
            }
        }
        if (least == Double.POSITIVE_INFINITY) {
            return false;
        }
        needs[skillCount] = need;
        prizes[skillCount] = prize;
        required[skillCount] = isRequired;
        cheapest[skillCount++] = least;
        return true;
    }

    private void openOtherSkills() {
        boolean[] inTask = new boolean[problem.pool().skillLimit()];
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            if (problem.poolSkill(skill) >= 0) {
                inTask[problem.poolSkill(skill)] = true;
            }
        }
        for (int poolSkill = 0; poolSkill < inTask.length; poolSkill++) {
            if (!inTask[poolSkill]) {
                open(problem.needFor(poolSkill), 0, false);
            }
        }
    }

    static int[] union(int[] a, int[] b) {
        int[] union = Arrays.copyOf(a, a.length + b.length);
        System.arraycopy(b, 0, union, a.length, b.length);
        Arrays.sort(union);
        return union;
    }
}
