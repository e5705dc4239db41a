package dev.muster.core.proof;

import dev.muster.core.presolve.Instance;
import java.util.Arrays;

/**
 * Finds the least loss for each set of skills that can be left to cover, for a few skills and no limits. Prices make many
 * teams nearly equally good, which defeats the bounds of the other searches and costs this one nothing.
 */
final class SubsetSearch {
    private static final int MOST_SKILLS = 12;
    private static final int MOST_CANDIDATES = 1024;
    private static final int LEAVE_UNCOVERED = -1;

    private final Instance instance;
    private final long[] masks;
    /** By set of missing skills: the least loss, and two more than who covers the first of them, or 0 until known. */
    private final double[] losses;

    private final int[] choices;

    private SubsetSearch(Instance instance) {
        this.instance = instance;
        masks = instance.masks();
        losses = new double[1 << instance.skillCount()];
        choices = new int[losses.length];
    }

    static boolean suits(Leaderboard board) {
        Instance instance = board.instance();
        return instance.problem().charges() != null
                && board.places() == 1
                && instance.skillCount() <= MOST_SKILLS
                && instance.candidateCount() <= MOST_CANDIDATES
                && instance.requirements() == null
                && instance.minCovered() == 0
                && !instance.hasPairs()
                && instance.sizeLimit() >= instance.skillCount()
                && instance.feeLimit() == Double.POSITIVE_INFINITY;
    }

    /** Offers a best team, if there is any. */
    static void run(Leaderboard board) {
        SubsetSearch search = new SubsetSearch(board.instance());
        int all = search.losses.length - 1;
        if (search.loss(all) < Double.POSITIVE_INFINITY) {
            board.offer(search.team(all));
        }
    }

    private double loss(int missing) {
        if (missing == 0 || choices[missing] != 0) {
            return losses[missing];
        }
        int skill = Integer.numberOfTrailingZeros(missing);
        double least = instance.isRequired(skill)
                ? Double.POSITIVE_INFINITY
                : instance.prize(skill) + loss(missing & (missing - 1));
        int choice = LEAVE_UNCOVERED;
        for (int candidate : instance.holdersOf(skill)) {
            double cost = instance.cost(candidate);
            double loss = cost < least ? cost + loss(missing & ~(int) masks[candidate]) : least;
            if (loss < least) {
                least = loss;
                choice = candidate;
            }
        }
        choices[missing] = choice + 2;
        losses[missing] = least;
        return least;
    }

    private int[] team(int all) {
        int[] team = new int[instance.skillCount()];
        int size = 0;
        for (int missing = all; missing != 0; ) {
            int choice = choices[missing] - 2;
            if (choice == LEAVE_UNCOVERED) {
                missing &= missing - 1;
            } else {
                team[size++] = choice;
                missing &= ~(int) masks[choice];
            }
        }
        return Arrays.copyOf(team, size);
    }
}
