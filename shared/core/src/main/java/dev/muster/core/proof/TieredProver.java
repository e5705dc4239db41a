package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.LocalSearch;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import org.jspecify.annotations.Nullable;

/**
 * Tries the searches from the lightest to the heaviest. Each but the last has a limit in work, not time, so a request
 * takes the same path and gets the same team on every machine.
 */
public final class TieredProver implements Prover {
    private static final long UNLIMITED = Long.MAX_VALUE;
    /** About a tenth of a millisecond, in which nearly every small task is proven. */
    private static final long QUICK_BIT_SET_WORK = 6_000;
    /** About two seconds each. */
    private static final long LONG_BIT_SET_WORK = 100_000_000;

    private static final long LONG_COVER_WORK = 2_500_000_000L;

    private static final int MOST_SKILLS_FOR_QUICK = 24;
    /** The relaxation says little about teams this small, and there are few of them. */
    private static final int SMALL_TEAM = 3;
    /** A general solver needs a variable for each pair, and is of no use with more candidates than this. */
    private static final int MOST_CANDIDATES_FOR_PAIR_MODEL = 150;
    /** 72 MiB of inverse. */
    private static final int MOST_ROWS_AS_LAST_RESORT = 3000;
    /** 128 MiB of masks. */
    private static final long MOST_MASK_WORDS = 1 << 24;

    private final @Nullable Prover general;
    private final double patience;

    /** Takes the solver for what the built-in searches cannot finish soon; with none, they run on. */
    public TieredProver(@Nullable Prover general) {
        this(general, 1);
    }

    /** Gives each built-in search this share of its usual work before it hands over. */
    public TieredProver(@Nullable Prover general, double patience) {
        this.general = general;
        this.patience = patience;
    }

    @Override
    public boolean prove(Leaderboard board, Control control) {
        Instance instance = board.instance();
        Requirements requirements = instance.requirements();
        if (requirements != null) {
            return requirements.agreementCount() > 0
                    ? GroupSearch.run(board, control, this)
                    : proveStaffed(board, control);
        }
        boolean masksFit = (long) instance.candidateCount() * instance.words() <= MOST_MASK_WORDS;
        boolean bitSets = instance.hasPairs() || instance.sizeLimit() <= SMALL_TEAM;
        boolean quick = masksFit && (bitSets || instance.skillCount() <= MOST_SKILLS_FOR_QUICK);
        if (quick && BitSetSearch.run(board, control, scaled(QUICK_BIT_SET_WORK))) {
            return true;
        }
        boolean relaxed = !bitSets && instance.skillCount() <= CoverSearch.MOST_ROWS;
        boolean handsOn = handsOn(instance);
        if (relaxed && CoverSearch.run(board, control, handsOn ? scaled(LONG_COVER_WORK) : UNLIMITED)) {
            return true;
        }
        boolean searchesBitSets = masksFit && !relaxed && (bitSets || !handsOn);
        if (!searchesBitSets || !quick || instance.skillCount() > MOST_SKILLS_FOR_QUICK) {
            improveLocally(board, control);
        }
        if (searchesBitSets && BitSetSearch.run(board, control, handsOn ? scaled(LONG_BIT_SET_WORK) : UNLIMITED)) {
            return true;
        }
        return general != null && handsOn && !control.shouldStop() && general.prove(board, control);
    }

    /** Bit sets know one holder for each need, so roles and rules start at the relaxation. */
    private boolean proveStaffed(Leaderboard board, Control control) {
        boolean handsOn = handsOn(board.instance());
        boolean relaxed = new Relaxation(board.instance()).rowCount()
                <= (handsOn ? CoverSearch.MOST_ROWS : MOST_ROWS_AS_LAST_RESORT);
        if (relaxed && CoverSearch.run(board, control, handsOn ? scaled(LONG_COVER_WORK) : UNLIMITED)) {
            return true;
        }
        improveLocally(board, control);
        return general != null && (handsOn || !relaxed) && !control.shouldStop() && general.prove(board, control);
    }

    private boolean handsOn(Instance instance) {
        return general != null && (!instance.hasPairs() || instance.candidateCount() <= MOST_CANDIDATES_FOR_PAIR_MODEL);
    }

    private long scaled(long work) {
        return (long) (work * patience);
    }

    private static void improveLocally(Leaderboard board, Control control) {
        if (board.instance().minCovered() == 0) {
            int[] start = board.entries().isEmpty()
                    ? new int[0]
                    : board.entries().get(0).candidates();
            board.offer(new LocalSearch(board.instance(), start).descend(control));
        }
    }
}
