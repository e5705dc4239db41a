package dev.muster.core.presolve;

import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.numbers.Ranking;
import java.util.Arrays;

/** Presolve for any number of open skills, on lists of skills. */
final class WideScan {
    /** Comparisons after which the remaining experts are kept unexamined. */
    private static final long DOMINANCE_WORK = 200_000_000;

    private static final long WORK_BETWEEN_CHECKS = 500_000;

    private WideScan() {}

    static Instance everyone(Frame frame) {
        int[][] skillsOf = gather(frame, Double.POSITIVE_INFINITY);
        return instance(
                frame,
                frame.problem
                        .pool()
                        .indices()
                        .filter(expert -> !frame.isBarred(expert) && frame.problem.admits(expert))
                        .toArray(),
                skillsOf);
    }

    static Instance run(Frame frame, Reductions reductions, Control control) {
        int[][] skillsOf = gather(frame, reductions.highestFee);
        int[] experts = new int[skillsOf.length];
        int count = 0;
        for (int expert = 0; expert < skillsOf.length; expert++) {
            if (skillsOf[expert].length > 0 && !frame.isBarred(expert)) {
                double price = 0;
                for (int skill : skillsOf[expert]) {
                    price += reductions.prices[skill];
                }
                if (frame.cost(expert, frame.problem.fee(expert)) <= Math.min(price, Double.MAX_VALUE)) {
                    experts[count++] = expert;
                }
            }
        }
        experts = Arrays.copyOf(experts, count);
        return instance(
                frame,
                reductions.dominance ? undominated(frame, reductions, experts, skillsOf, control) : experts,
                skillsOf);
    }

    /** By pool index: the open skills of each expert whose fee is low enough. */
    private static int[][] gather(Frame frame, double highestFee) {
        int[][] holdersOf = new int[frame.skillCount][];
        Arrays.setAll(holdersOf, skill -> frame.needs[skill].experts(highestFee));
        return Incidence.transposed(holdersOf, frame.problem.pool().indexLimit());
    }

    /** Takes experts with the most skills first, so that whoever could dominate one has been seen before them. */
    private static int[] undominated(
            Frame frame, Reductions reductions, int[] experts, int[][] skillsOf, Control control) {
        Pool pool = frame.problem.pool();
        double[] fees = new double[experts.length];
        Arrays.setAll(
                fees,
                at -> (reductions.feesMatter ? frame.problem.fee(experts[at]) : 0) + frame.surcharge(experts[at]));
        int[] byFee = Ranking.ascending(fees, fees.length);
        double[] fewness = new double[experts.length];
        Arrays.setAll(fewness, rank -> -skillsOf[experts[byFee[rank]]].length);
        long[] signatures = new long[experts.length];
        int[][] keptWith = new int[frame.skillCount][4];
        int[] keptCounts = new int[frame.skillCount];
        int[] kept = new int[experts.length];
        int count = 0;
        long work = 0;
        long nextCheck = WORK_BETWEEN_CHECKS;
        for (int rank : Ranking.ascending(fewness, fewness.length)) {
            int at = byFee[rank];
            if (work >= nextCheck) {
                nextCheck = work + WORK_BETWEEN_CHECKS;
                work = control.shouldStop() ? DOMINANCE_WORK : work;
            }
            int[] skills = skillsOf[experts[at]];
            int rarest = skills[0];
            for (int skill : skills) {
                signatures[at] |= 1L << skill;
                rarest = keptCounts[skill] < keptCounts[rarest] ? skill : rarest;
            }
            boolean dominated = false;
            if (work < DOMINANCE_WORK
                    && !(reductions.pairs && pool.neighbours(experts[at]).size() > 0)) {
                work += keptCounts[rarest];
                for (int next = 0; next < keptCounts[rarest] && !dominated; next++) {
                    int rival = keptWith[rarest][next];
                    dominated = (signatures[at] & ~signatures[rival]) == 0
                            && fees[rival] <= fees[at]
                            && containsAll(skillsOf[experts[rival]], skills);
                }
            }
            if (!dominated) {
                kept[count++] = experts[at];
                for (int skill : skills) {
                    if (keptCounts[skill] == keptWith[skill].length) {
                        keptWith[skill] = Arrays.copyOf(keptWith[skill], 2 * keptCounts[skill]);
                    }
                    keptWith[skill][keptCounts[skill]++] = at;
                }
            }
        }
        Arrays.sort(kept, 0, count);
        return Arrays.copyOf(kept, count);
    }

    private static boolean containsAll(int[] larger, int[] smaller) {
        int found = 0;
        for (int at = 0; at < larger.length && found < smaller.length && larger[at] <= smaller[found]; at++) {
            found += larger[at] == smaller[found] ? 1 : 0;
        }
        return found == smaller.length;
    }

    private static Instance instance(Frame frame, int[] experts, int[][] skillsOf) {
        int[][] skills = new int[experts.length][];
        Arrays.setAll(skills, candidate -> skillsOf[experts[candidate]]);
        return new Instance(frame, experts, null, skills);
    }
}
