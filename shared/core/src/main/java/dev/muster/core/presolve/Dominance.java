package dev.muster.core.presolve;

import dev.muster.core.Control;
import dev.muster.core.problem.Agreement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Drops the experts whom enough others can replace in a team with roles or rules.
 *
 * <p>One expert dominates another if they meet the same needs or more, count toward the same maxima or fewer, are
 * alike to every {@code same} and {@code spread}, and cost no more, nor charge more under a budget. With as many
 * dominators as a need has {@link PricedNeed#rivals}, a team that needs the expert cannot hold them all, so one is free
 * to take the place. With pair costs, only an expert with no edges is dropped, as in {@link Reductions}.
 */
final class Dominance {
    /** Comparisons after which the remaining experts are kept unexamined. */
    private static final long MOST_WORK = 100_000_000;

    private static final long WORK_BETWEEN_CHECKS = 500_000;

    /**
     * @param met a bit for each need
     * @param caps a bit for each rule with a maximum that they count toward
     * @param rivals how many must dominate them
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Candidate(int expert, double cost, double fee, long[] met, long[] caps, int rivals) {}

    private Dominance() {}

    static List<Candidate> survivors(Frame frame, List<Candidate> candidates, Control control) {
        boolean budget = frame.feeLimit < Double.POSITIVE_INFINITY;
        boolean pairs = frame.problem.objective().needsPairCosts();
        List<Agreement> agreements = frame.problem.staffing().agreements();
        candidates.sort((a, b) -> dominatorsFirst(a, b, budget));
        Map<Object, List<Candidate>> keptAlike = new HashMap<>();
        List<Candidate> kept = new ArrayList<>();
        long work = 0;
        long nextCheck = WORK_BETWEEN_CHECKS;
        for (Candidate candidate : candidates) {
            List<Candidate> alike =
                    keptAlike.computeIfAbsent(likeness(agreements, candidate.expert()), unused -> new ArrayList<>());
            if (work >= nextCheck) {
                nextCheck = work + WORK_BETWEEN_CHECKS;
                work = control.shouldStop() ? MOST_WORK : work;
            }
            boolean safe = work >= MOST_WORK
                    || (pairs
                            && frame.problem
                                            .pool()
                                            .neighbours(candidate.expert())
                                            .size()
                                    > 0);
            int dominators = 0;
            for (int at = 0; !safe && at < alike.size() && dominators < candidate.rivals(); at++, work++) {
                Candidate other = alike.get(at);
                dominators += isSubset(candidate.met(), other.met())
                                && isSubset(other.caps(), candidate.caps())
                                && (!budget || other.fee() <= candidate.fee())
                        ? 1
                        : 0;
            }
            if (dominators < candidate.rivals()) {
                alike.add(candidate);
                kept.add(candidate);
            }
        }
        return kept;
    }

    private static int dominatorsFirst(Candidate a, Candidate b, boolean budget) {
        if (a.cost() != b.cost()) {
            return Double.compare(a.cost(), b.cost());
        }
        if (budget && a.fee() != b.fee()) {
            return Double.compare(a.fee(), b.fee());
        }
        int byUse = Integer.compare(bits(b.met()) - bits(b.caps()), bits(a.met()) - bits(a.caps()));
        return byUse != 0 ? byUse : Integer.compare(a.expert(), b.expert());
    }

    private static Object likeness(List<Agreement> agreements, int expert) {
        return switch (agreements.size()) {
            case 0 -> "";
            case 1 -> agreements.get(0).likeness(expert);
            default ->
                agreements.stream().map(agreement -> agreement.likeness(expert)).toList();
        };
    }

    private static int bits(long[] words) {
        int bits = 0;
        for (long word : words) {
            bits += Long.bitCount(word);
        }
        return bits;
    }

    private static boolean isSubset(long[] part, long[] whole) {
        for (int word = 0; word < part.length; word++) {
            if ((part[word] & ~whole[word]) != 0) {
                return false;
            }
        }
        return true;
    }
}
