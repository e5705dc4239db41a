package dev.muster.core.presolve;

import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.problem.Need;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Presolve for a task with roles or rules, where one holder of a need is not always enough.
 *
 * <p><b>Price.</b> An expert who costs more than the prices of the {@link PricedNeed}s that they meet, one seat at the most,
 * is in no best team. Stand-ins lower those prices only under linear cost, with no binding size limit and no rule that
 * members be alike. Under a budget the expert's fee alone must exceed them, so that the budget still holds.
 *
 * <p>Those who are left go to {@link Dominance}. Each thread keeps 8 bytes for each expert of the largest pool that it
 * has seen.
 */
final class StaffingScan {
    /** By pool index: no less than the prices of the needs that the expert meets. All zero between scans. */
    private static final ThreadLocal<double[]> CREDITS = ThreadLocal.withInitial(() -> new double[0]);

    private final Frame frame;
    private final Problem problem;
    private final Requirements.Builder requirements;
    private final List<PricedNeed> needs;
    private final boolean byFee;
    private final List<Dominance.Candidate> candidates = new ArrayList<>();

    private StaffingScan(Frame frame, Reductions.Keep keep) {
        this.frame = frame;
        problem = frame.problem;
        requirements = new Requirements.Builder(frame);
        boolean standIns = keep.allowsReplacing()
                && problem.objective() == Objective.LINEAR_COST
                && problem.staffing().agreements().isEmpty()
                && frame.sizeLimit >= frame.skillCount + requirements.mostMembers();
        needs = PricedNeed.of(frame, keep, standIns);
        byFee = standIns && frame.feeLimit < Double.POSITIVE_INFINITY;
    }

    static Instance run(Frame frame, Reductions.Keep keep) {
        StaffingScan scan = new StaffingScan(frame, keep);
        if (frame.sizeLimit > 0 && !frame.infeasible) {
            scan.gather();
        }
        boolean replaceable = keep.allowsReplacing()
                && (!frame.problem.objective().needsPairCosts() || Reductions.defaultIsDearest(frame.problem.pool()));
        return scan.instance(replaceable ? Dominance.survivors(frame, scan.candidates) : scan.candidates);
    }

    /** Adds up prices along the lists in order of fee, and looks closely only at those who may be worth their fee. */
    private void gather() {
        // Taken out while in use, so that a scan that fails halfway does not leave its marks for the next.
        double[] credits = CREDITS.get();
        CREDITS.remove();
        int limit = problem.pool().indexLimit();
        credits = credits.length < limit ? new double[limit + limit / 8] : credits;
        double everyones = price(Need::ranksEveryone);
        double highestFee = highestFee(price(need -> true));
        for (PricedNeed priced : needs) {
            Need need = priced.need();
            double credit = Math.max(Double.MIN_NORMAL, need.ranksEveryone() ? 0 : priced.price());
            double last = need.ranksEveryone() ? highestFee(everyones) : highestFee;
            for (int rank = need.nextUnfiltered(0, last); rank >= 0; rank = need.nextUnfiltered(rank + 1, last)) {
                credits[need.expert(rank)] += credit;
            }
        }
        for (PricedNeed priced : needs) {
            Need need = priced.need();
            double last = need.ranksEveryone() ? highestFee(everyones) : highestFee;
            for (int rank = need.nextUnfiltered(0, last); rank >= 0; rank = need.nextUnfiltered(rank + 1, last)) {
                int expert = need.expert(rank);
                if (credits[expert] > 0 && need.fee(rank) <= highestFee(credits[expert] + everyones)) {
                    consider(expert, need.fee(rank));
                }
                credits[expert] = 0;
            }
        }
        CREDITS.set(credits);
    }

    private double highestFee(double price) {
        return problem.objective().countsFees() && price < frame.feeLimit ? price : frame.feeLimit;
    }

    private double price(Predicate<Need> counted) {
        double seat = 0;
        double others = 0;
        for (PricedNeed priced : needs) {
            if (counted.test(priced.need())) {
                seat = priced.isSeat() ? Math.max(seat, priced.price()) : seat;
                others += priced.isSeat() ? 0 : priced.price();
            }
        }
        return seat + others;
    }

    private void consider(int expert, double fee) {
        if (frame.isBarred(expert) || !problem.admits(expert)) {
            return;
        }
        long signature = problem.pool().signature(expert);
        long[] met = new long[needs.size() / Long.SIZE + 1];
        double seat = 0;
        double others = 0;
        int rivals = 0;
        for (int at = 0; at < needs.size(); at++) {
            PricedNeed priced = needs.get(at);
            if ((priced.need().signature() & ~signature) == 0 && priced.need().isMetBy(expert)) {
                met[at / Long.SIZE] |= 1L << at;
                seat = priced.isSeat() ? Math.max(seat, priced.price()) : seat;
                others += priced.isSeat() ? 0 : priced.price();
                rivals = Math.max(rivals, priced.rivals());
            }
        }
        double cost = rivals == 0 ? Double.POSITIVE_INFINITY : frame.cost(expert, fee);
        if (cost < Double.POSITIVE_INFINITY && (byFee ? fee : cost) <= seat + others) {
            candidates.add(new Dominance.Candidate(
                    expert, cost, fee, met, requirements.capsOf(expert), Math.min(rivals, frame.sizeLimit)));
        }
    }

    private Instance instance(List<Dominance.Candidate> kept) {
        kept.sort(Comparator.comparingInt(Dominance.Candidate::expert));
        int[] experts = new int[kept.size()];
        int[][] skills = new int[kept.size()][];
        for (int at = 0; at < experts.length; at++) {
            experts[at] = kept.get(at).expert();
            skills[at] = Incidence.list(kept.get(at).met(), frame.skillCount);
        }
        return new Instance(
                frame, experts, null, skills, problem.staffing().isStructured() ? requirements.build(experts) : null);
    }
}
