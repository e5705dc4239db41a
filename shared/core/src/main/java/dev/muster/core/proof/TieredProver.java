package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import org.jspecify.annotations.Nullable;

/**
 * Tries the searches from the lightest to the heaviest. Each but the last has a limit in work, not time, so a request
 * takes the same path and gets the same team on every machine. Time that no proof can use goes to local search.
 */
public final class TieredProver implements Prover {
    private static final long UNLIMITED = Long.MAX_VALUE;
    /** About a tenth of a millisecond, in which nearly every small task is proven. */
    private static final long QUICK_BIT_SET_WORK = 6_000;
    /** Some tens of milliseconds each, which is what a {@link HeadStart} costs. */
    private static final long SHORT_BIT_SET_WORK = 1_500_000;

    private static final long SHORT_COVER_WORK = 40_000_000;
    /** About two seconds each. */
    private static final long LONG_BIT_SET_WORK = 100_000_000;

    private static final long LONG_COVER_WORK = 2_500_000_000L;

    private static final int MOST_SKILLS_FOR_QUICK = 24;
    /** With more candidates times skills, a short search would end before it had a good team. */
    private static final long LARGEST_FOR_SHORT = 200_000;
    /** Up to these sizes the relaxation is solved quickly, and the proof often ends before a {@link HeadStart} would. */
    private static final int MOST_SKILLS_FOR_MEDIUM = 300;

    private static final int MOST_ENTRIES_FOR_MEDIUM = 50_000;
    private static final long MEDIUM_COVER_WORK = 150_000_000;

    /** The relaxation says little about teams this small, and there are few of them. */
    private static final int SMALL_TEAM = 3;
    /** A general solver needs a variable for each pair, and is of no use with more candidates than this. */
    private static final int MOST_CANDIDATES_FOR_PAIR_MODEL = 150;
    /** 72 MiB of inverse. */
    private static final int MOST_ROWS_AS_LAST_RESORT = 3000;
    /** 128 MiB of masks. */
    private static final long MOST_MASK_WORDS = 1 << 24;
    /** A general solver cannot be stopped while it loads a model, which takes up to this long for each entry. */
    private static final long NANOS_TO_LOAD_AN_ENTRY = 20_000;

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
        if (requirements != null && requirements.agreementCount() > 0) {
            return GroupSearch.run(board, control, this);
        }
        if (SubsetSearch.suits(board)) {
            SubsetSearch.run(board);
            return true;
        }
        boolean quick = instance.candidateCount() <= QUICK_BIT_SET_WORK
                && fitsBitSets(instance)
                && (suitsBitSets(instance) || instance.skillCount() <= MOST_SKILLS_FOR_QUICK);
        if (quick && BitSetSearch.run(board, control, scaled(QUICK_BIT_SET_WORK))) {
            return true;
        }
        boolean small = (long) instance.candidateCount() * instance.mostMembers() <= LARGEST_FOR_SHORT;
        if (small && search(board, control, scaled(SHORT_BIT_SET_WORK), scaled(SHORT_COVER_WORK))) {
            return true;
        }
        if (!small && isMedium(instance) && CoverSearch.run(board, control, scaled(MEDIUM_COVER_WORK))) {
            return true;
        }
        int[] useful = HeadStart.give(board, control);
        if (board.isSettled()) {
            return true;
        }
        board.isInLongSearch = true;
        boolean shrinks = requirements == null && useful.length < instance.candidateCount();
        if (!control.shouldStop() && (shrinks ? proveAmong(useful, board, control) : proveAtLength(board, control))) {
            return true;
        }
        if (instance.minCovered() == 0 && control.remainingNanos() > 0) {
            DeepSearch.run(
                    instance,
                    board.best(),
                    instance.problem().options().seed() + 1,
                    UNLIMITED,
                    control.until(board::isSettled),
                    board::offer);
        }
        return board.isSettled();
    }

    private boolean proveAmong(int[] useful, Leaderboard board, Control control) {
        Leaderboard own = board.forPart(board.instance().within(useful), false);
        own.offerAll(board);
        boolean proven = proveAtLength(own, control);
        board.offerAll(own);
        board.raiseLeastLoss(Math.min(own.leastLoss(), board.cutoff()));
        return proven;
    }

    private boolean proveAtLength(Leaderboard board, Control control) {
        Instance instance = board.instance();
        if (general != null && (!instance.hasPairs() || instance.candidateCount() <= MOST_CANDIDATES_FOR_PAIR_MODEL)) {
            return search(board, control, scaled(LONG_BIT_SET_WORK), scaled(LONG_COVER_WORK))
                    || (!control.shouldStop()
                            && control.remainingNanos() > NANOS_TO_LOAD_AN_ENTRY * instance.entryCount()
                            && general.prove(board, control));
        }
        if (fitsBitSets(instance) && (suitsBitSets(instance) || instance.skillCount() > CoverSearch.MOST_ROWS)) {
            return BitSetSearch.run(board, control, UNLIMITED);
        }
        return (instance.requirements() != null || !suitsBitSets(instance))
                && new Relaxation(instance).rowCount() <= MOST_ROWS_AS_LAST_RESORT
                && CoverSearch.run(board, control, UNLIMITED);
    }

    /** Runs the built-in search that suits the instance, if one does. */
    private static boolean search(Leaderboard board, Control control, long bitSetWork, long coverWork) {
        Instance instance = board.instance();
        if (instance.requirements() == null && suitsBitSets(instance)) {
            return fitsBitSets(instance) && BitSetSearch.run(board, control, bitSetWork);
        }
        int rows = instance.requirements() == null ? instance.skillCount() : new Relaxation(instance).rowCount();
        return rows <= CoverSearch.MOST_ROWS && CoverSearch.run(board, control, coverWork);
    }

    private static boolean isMedium(Instance instance) {
        return instance.requirements() == null
                && !suitsBitSets(instance)
                && instance.skillCount() <= MOST_SKILLS_FOR_MEDIUM
                && instance.entryCount() <= MOST_ENTRIES_FOR_MEDIUM;
    }

    /** Bit sets know one holder for each need, so roles and rules go to the relaxation. */
    private static boolean fitsBitSets(Instance instance) {
        return instance.requirements() == null
                && (long) instance.candidateCount() * instance.words() <= MOST_MASK_WORDS;
    }

    private static boolean suitsBitSets(Instance instance) {
        return instance.hasPairs() || instance.sizeLimit() <= SMALL_TEAM;
    }

    private long scaled(long work) {
        return (long) (work * patience);
    }
}
