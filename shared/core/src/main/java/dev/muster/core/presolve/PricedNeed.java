package dev.muster.core.presolve;

import dev.muster.core.Problem;
import dev.muster.core.Role;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Staffing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One thing that can bring a candidate onto a team with roles or rules: an open skill, a role, or what a rule's minimum
 * still lacks.
 *
 * @param rivals one more than the number of other members who can meet it while a member is still needed for it: 1 for
 *     a skill, the minimum for a rule, and all the task's seats for a role, since those who fit may sit elsewhere
 * @param price the most that is lost, or paid to a stand-in, if a member who meets it goes
 */
record PricedNeed(Need need, boolean isSeat, int rivals, double price) {
    /** The frame's skills, then the roles, then the rules that the included experts leave short. */
    static List<PricedNeed> of(Frame frame, Reductions.Keep keep, boolean standIns) {
        Problem problem = frame.problem;
        Staffing staffing = problem.staffing();
        List<PricedNeed> needs = new ArrayList<>();
        for (int skill = 0; skill < frame.skillCount; skill++) {
            needs.add(new PricedNeed(
                    frame.needs[skill], false, 1, prize(keep, !frame.required[skill], frame.prizes[skill])));
        }
        for (int number = 0; number < staffing.roles().size(); number++) {
            Role role = staffing.roles().get(number);
            double prize = prize(keep, role.optional(), problem.valuation().lambda() * role.weight());
            needs.add(new PricedNeed(staffing.roleNeed(number), true, staffing.seatCount(), prize));
        }
        List<Need> capped = new ArrayList<>();
        for (Staffing.Quota quota : staffing.quotas()) {
            int lacking = quota.least() - quota.countIn(frame.pinned);
            if (lacking > 0) {
                needs.add(new PricedNeed(quota.need(), false, lacking, Double.POSITIVE_INFINITY));
            }
            if (quota.most() < Integer.MAX_VALUE) {
                capped.add(quota.need());
            }
        }
        if (standIns) {
            needs.replaceAll(priced -> priced.withStandIns(frame, capped));
        }
        return needs;
    }

    private static double prize(Reductions.Keep keep, boolean optional, double prize) {
        return optional && keep.weighsPrizes() ? Amounts.ceiling(prize) : Double.POSITIVE_INFINITY;
    }

    /** Of the cheapest {@link #rivals} who meet it, one is free to stand in. They must count toward no rule's maximum. */
    private PricedNeed withStandIns(Frame frame, List<Need> capped) {
        double[] cheapest = new double[rivals];
        Arrays.fill(cheapest, price);
        int last = rivals - 1;
        for (int rank = need.next(0, price); rank >= 0; rank = need.next(rank + 1, Math.nextDown(cheapest[last]))) {
            int expert = need.expert(rank);
            double cost = frame.cost(expert, need.fee(rank));
            if (cost < cheapest[last] && !frame.isBarred(expert) && meetsNone(capped, expert)) {
                int place = last;
                for (; place > 0 && cheapest[place - 1] > cost; place--) {
                    cheapest[place] = cheapest[place - 1];
                }
                cheapest[place] = cost;
            }
        }
        return new PricedNeed(need, isSeat, rivals, Amounts.ceiling(cheapest[last]));
    }

    private static boolean meetsNone(List<Need> needs, int expert) {
        for (Need need : needs) {
            if (need.isMetBy(expert)) {
                return false;
            }
        }
        return true;
    }
}
