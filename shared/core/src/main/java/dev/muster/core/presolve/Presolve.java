package dev.muster.core.presolve;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Turns a problem into an {@link Instance}. {@link Reductions} says who is dropped, and why that is safe. */
public final class Presolve {
    private static final Control NO_HURRY = Control.within(Long.MAX_VALUE);
    private static final double SHARE_FOR_DOMINANCE = 0.15;

    private Presolve() {}

    /** {@link #reduced}, or {@link #fullSize} if the request turned presolve off. */
    public static Instance asRequested(Problem problem) {
        return problem.options().presolve() ? reduced(problem) : fullSize(problem);
    }

    /** As few candidates as still hold a best team. */
    public static Instance reduced(Problem problem) {
        return scan(problem, Reductions.Keep.A_BEST_TEAM, null);
    }

    /** As {@link #reduced(Problem)}, less those who cannot beat a quick team. A heuristic would miss them as stepping stones. */
    public static Instance forProof(Problem problem, Control control) {
        return scan(problem, Reductions.Keep.A_PROOF, null, control);
    }

    /** The same when each expert costs this much more. An infinite surcharge rules them out. */
    public static Instance forProof(Problem problem, IntToDoubleFunction surcharge, Control control) {
        return scan(problem, Reductions.Keep.A_PROOF, surcharge, control);
    }

    /** As {@link #reduced(Problem)}, when each expert costs this much more. An infinite surcharge rules them out. */
    public static Instance reduced(Problem problem, @Nullable IntToDoubleFunction surcharge, Control control) {
        return scan(problem, Reductions.Keep.A_BEST_TEAM, surcharge, control);
    }

    /** Everyone who could be worth their cost, for when other tasks may take any of them. */
    public static Instance contested(Problem problem) {
        return scan(problem, Reductions.Keep.EVERY_FALLBACK, null);
    }

    /** As few candidates as still hold a cheapest team for each level of coverage. */
    public static Instance forFrontier(Problem problem, Control control) {
        return scan(problem, Reductions.Keep.THE_FRONTIER, null, control);
    }

    /** Everyone who adds a skill and fits the budget, for when more teams than the best are wanted. */
    public static Instance relevant(Problem problem) {
        return scan(problem, Reductions.Keep.EVERY_TEAM, null);
    }

    /** As {@link #relevant(Problem)}, without those whose surcharge is infinite. */
    public static Instance relevant(Problem problem, IntToDoubleFunction surcharge) {
        return scan(problem, Reductions.Keep.EVERY_TEAM, surcharge);
    }

    /** A few candidates for each need. A team among them shows that there is one, and no team shows nothing. */
    public static Instance sample(Problem problem) {
        return StaffingScan.run(new Frame(problem, false, null), Reductions.Keep.A_SAMPLE, NO_HURRY);
    }

    /** The paper's size: every skill of the pool, and every expert who is neither included nor excluded. */
    public static Instance fullSize(Problem problem) {
        return WideScan.everyone(new Frame(problem, true, null));
    }

    private static Instance scan(Problem problem, Reductions.Keep keep, @Nullable IntToDoubleFunction surcharge) {
        return scan(problem, keep, surcharge, NO_HURRY);
    }

    /** Looking for dominance is optional, and ends after a share of the time. */
    private static Instance scan(
            Problem problem, Reductions.Keep keep, @Nullable IntToDoubleFunction surcharge, Control control) {
        Frame frame = new Frame(problem, false, surcharge);
        boolean twoMeasures = (problem.staffing().hasPenalties() || problem.charges() != null)
                && problem.task().budget() != null;
        if (problem.staffing().isStructured() || twoMeasures) {
            return StaffingScan.run(frame, keep, control.share(SHARE_FOR_DOMINANCE));
        }
        Reductions reductions = new Reductions(frame, keep);
        if (frame.skillCount > Long.SIZE) {
            return WideScan.run(frame, reductions, control.share(SHARE_FOR_DOMINANCE));
        }
        int allRounder = reductions.aloneIsFree ? QuickTeam.allRounder(frame) : -1;
        return allRounder < 0
                ? NarrowScan.run(frame, reductions)
                : new Instance(frame, new int[] {allRounder}, new long[] {frame.allSkills()}, null);
    }
}
