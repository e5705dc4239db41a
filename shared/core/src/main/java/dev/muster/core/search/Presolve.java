package dev.muster.core.search;

import dev.muster.core.Holders;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Turns a problem into an {@link Instance}. {@link Rules} says who is dropped, and why that is safe. */
public final class Presolve {
    private Presolve() {}

    /** {@link #reduced}, or {@link #fullSize} if the request turned presolve off. */
    public static Instance asRequested(Problem problem) {
        return problem.options().presolve() ? reduced(problem) : fullSize(problem);
    }

    /** As few candidates as still hold a best team. */
    public static Instance reduced(Problem problem) {
        return scan(problem, Rules.Keep.A_BEST_TEAM, null);
    }

    /** As {@link #reduced(Problem)}, when each expert costs this much more. An infinite surcharge rules them out. */
    public static Instance reduced(Problem problem, IntToDoubleFunction surcharge) {
        return scan(problem, Rules.Keep.A_BEST_TEAM, surcharge);
    }

    /** Everyone who could be worth their cost, for when other tasks may take any of them. */
    public static Instance contested(Problem problem) {
        return scan(problem, Rules.Keep.EVERY_FALLBACK, null);
    }

    /** As few candidates as still hold a cheapest team for each level of coverage. */
    static Instance forFrontier(Problem problem) {
        return scan(problem, Rules.Keep.THE_FRONTIER, null);
    }

    /** Everyone who adds a skill and fits the budget, for when more teams than the best are wanted. */
    public static Instance relevant(Problem problem) {
        return scan(problem, Rules.Keep.EVERY_TEAM, null);
    }

    /** The paper's size: every skill of the pool, and every expert who is neither included nor excluded. */
    public static Instance fullSize(Problem problem) {
        return WideScan.everyone(new Frame(problem, true, null));
    }

    private static Instance scan(Problem problem, Rules.Keep keep, @Nullable IntToDoubleFunction surcharge) {
        Frame frame = new Frame(problem, false, surcharge);
        Rules rules = new Rules(frame, keep);
        if (frame.skillCount > Long.SIZE) {
            return WideScan.run(frame, rules);
        }
        int allRounder = rules.aloneIsFree ? allRounder(frame) : -1;
        return allRounder < 0
                ? NarrowScan.run(frame, rules)
                : new Instance(frame, new int[] {allRounder}, new long[] {-1L >>> -frame.skillCount}, null);
    }

    /** The cheapest expert who has every open skill, or -1. Only the holders of the rarest need a look. */
    private static int allRounder(Frame frame) {
        Pool pool = frame.problem.pool();
        Holders rarest = pool.holders(frame.poolSkills[0]);
        for (int skill = 1; skill < frame.skillCount; skill++) {
            Holders holders = pool.holders(frame.poolSkills[skill]);
            rarest = holders.size() < rarest.size() ? holders : rarest;
        }
        long wanted = 0;
        for (int skill = 0; skill < frame.skillCount; skill++) {
            wanted |= 1L << frame.poolSkills[skill];
        }
        for (int rank = 0; rank < rarest.size() && rarest.fee(rank) <= frame.feeLimit; rank++) {
            int expert = rarest.expert(rank);
            if ((wanted & ~pool.signature(expert)) == 0 && !frame.isBarred(expert) && hasAll(frame, expert)) {
                return expert;
            }
        }
        return -1;
    }

    private static boolean hasAll(Frame frame, int expert) {
        for (int skill = 0; skill < frame.skillCount; skill++) {
            if (!frame.problem.pool().has(expert, frame.poolSkills[skill])) {
                return false;
            }
        }
        return true;
    }
}
