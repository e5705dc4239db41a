package dev.muster.core.presolve;

import dev.muster.core.Control;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Role;
import dev.muster.core.problem.Need;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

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
    private static final long[] NO_MARKS = {};
    /** By pool index: bit n mod 64 for each need n that ranks the expert at its level. All zero between scans. */
    private static final ThreadLocal<long[]> MARKS = ThreadLocal.withInitial(() -> NO_MARKS);

    private final Frame frame;
    private final Problem problem;
    private final Requirements.Builder requirements;
    private final List<PricedNeed> needs;
    // By mark: the highest price of a seat, and the sum of the other prices.
    private final double[] seatPrices = new double[Long.SIZE];
    private final double[] otherPrices = new double[Long.SIZE];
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
        for (int at = 0; at < needs.size(); at++) {
            PricedNeed priced = needs.get(at);
            if (priced.isSeat()) {
                seatPrices[at % Long.SIZE] = Math.max(seatPrices[at % Long.SIZE], priced.price());
            } else {
                otherPrices[at % Long.SIZE] += priced.price();
            }
        }
        byFee = standIns && frame.feeLimit < Double.POSITIVE_INFINITY;
    }

    static Instance run(Frame frame, Reductions.Keep keep, Control control) {
        StaffingScan scan = new StaffingScan(frame, keep);
        frame.infeasible = frame.infeasible || scan.isShortOfPeople();
        if (frame.sizeLimit > 0 && !frame.infeasible) {
            if (keep == Reductions.Keep.A_SAMPLE) {
                scan.sample();
            } else {
                scan.gather();
            }
        }
        boolean replaceable = keep.allowsReplacing()
                && (!frame.problem.objective().needsPairCosts() || Reductions.defaultIsDearest(frame.problem.pool()));
        return scan.instance(replaceable ? Dominance.survivors(frame, scan.candidates, control) : scan.candidates);
    }

    /** Whether too few in the whole pool fit a role that must be filled, which spares a scan of all the other lists. */
    private boolean isShortOfPeople() {
        List<Role> roles = problem.staffing().roles();
        for (int role = 0; role < roles.size() && !roles.get(role).optional(); role++) {
            PricedNeed priced = needs.get(frame.skillCount + role);
            if (priced.price() == Double.POSITIVE_INFINITY
                    && priced.need().isMetByFewerThan(roles.get(role).count())) {
                return true;
            }
        }
        return false;
    }

    private void sample() {
        needs.stream()
                .flatMapToInt(priced -> Arrays.stream(priced.need().cheapest(priced.rivals() + 1)))
                .distinct()
                .filter(expert -> problem.fee(expert) <= frame.feeLimit)
                .forEach(expert -> consider(expert, problem.fee(expert), -1L, false));
    }

    /** Marks experts along the lists in order of fee, and looks closely only at those who may be worth their fee. */
    private void gather() {
        // Taken out while in use, so that a scan that fails halfway does not leave its marks for the next.
        long[] marks = MARKS.get();
        MARKS.set(NO_MARKS);
        int limit = problem.pool().indexLimit();
        marks = marks.length < limit ? new long[limit + limit / 8] : marks;
        long everyones = 0;
        for (int at = 0; at < needs.size(); at++) {
            everyones |= needs.get(at).need().ranksEveryone() ? 1L << at : 0;
        }
        // Whoever is worth more than the needs that rank everyone is on another list too.
        double[] lastFees = {highestFee(-1L), highestFee(everyones)};
        int[][] lists = new int[needs.size()][];
        for (int at = 0; at < lists.length; at++) {
            Need need = needs.get(at).need();
            lists[at] = need.unfiltered(lastFees[need.ranksEveryone() ? 1 : 0]);
            for (int expert : lists[at]) {
                marks[expert] |= 1L << at;
            }
        }
        for (int at = 0; at < lists.length; at++) {
            // Most are on one list alone, whose later entries are all too dear once one is.
            long alone = 1L << at | everyones;
            double feeAlone = highestFee(alone);
            boolean pastFeeAlone = false;
            for (int expert : lists[at]) {
                long marked = marks[expert] == 0 ? 0 : marks[expert] | everyones;
                marks[expert] = 0;
                if (marked != 0 && !(marked == alone && pastFeeAlone)) {
                    double fee = problem.fee(expert);
                    pastFeeAlone = fee > feeAlone;
                    if (marked == alone ? !pastFeeAlone : fee <= highestFee(marked)) {
                        consider(expert, fee, marked, needs.size() <= Long.SIZE);
                    }
                }
            }
        }
        MARKS.set(marks);
    }

    /** Nobody with just these marks is worth more. */
    private double highestFee(long marked) {
        if (!problem.objective().countsFees()) {
            return frame.feeLimit;
        }
        double seat = 0;
        double others = 0;
        for (long bits = marked; bits != 0; bits &= bits - 1) {
            int bit = Long.numberOfTrailingZeros(bits);
            seat = seatPrices[bit] > seat ? seatPrices[bit] : seat;
            others += otherPrices[bit];
        }
        return seat + others < frame.feeLimit ? seat + others : frame.feeLimit;
    }

    /** With {@code exactMarks}, each mark stands for one need, and only that need's filter is left to test. */
    private void consider(int expert, double fee, long marked, boolean exactMarks) {
        if (frame.isBarred(expert) || !problem.admits(expert)) {
            return;
        }

        long[] met = new long[needs.size() / Long.SIZE + 1];
        double seat = 0;
        double others = 0;
        int rivals = 0;
        for (int at = 0; at < needs.size(); at++) {
            PricedNeed priced = needs.get(at);
            if ((marked >>> at & 1) != 0
                    && (exactMarks
                            ? priced.need().isMetByAdmitted(expert)
                            : priced.need().isMetBy(expert))) {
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
