package dev.muster.core.heuristic;

import dev.muster.core.Control;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;

/**
 * Improves a team by two moves, each followed by a greedy mend: force a candidate in, or force a member out. A team
 * that misses fewer required skills is better than any that misses more; the budget and size limit always hold.
 */
public final class LocalSearch {
    /** With more candidates than this, forcing one in is not followed by a search for others to add. */
    private static final int THOROUGH_LIMIT = 400;

    private final Instance instance;
    private final TeamState team;

    private int[] best;
    private int bestMissing;
    private double bestLoss;
    private int bestCovered;

    /** Starts from these candidates, less those whom the limits have no room for. */
    public LocalSearch(Instance instance, int[] start) {
        this.instance = instance;
        team = new TeamState(instance);
        team.reset(start);
        trim(team, -1);
        best = team.members();
        bestMissing = team.missingRequired();
        bestLoss = team.loss();
        bestCovered = team.coveredCount();
    }

    /** The best team so far. It is feasible unless no way to cover the required skills was found. */
    public TeamState team() {
        return team;
    }

    /** Applies moves until none helps, or until told to stop. */
    public TeamState descend(Control control) {
        fill(-1, control);
        keepIfBetter();
        boolean thorough = instance.candidateCount() <= THOROUGH_LIMIT;
        for (boolean improved = true; improved && !control.shouldStop(); ) {
            improved = false;
            for (int member : best) {
                if (team.contains(member) && !control.shouldStop()) {
                    team.remove(member);
                    fill(member, control);
                    improved |= keepIfBetter();
                }
            }
            for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
                if (candidate % 64 == 0 && control.shouldStop()) {
                    break;
                }
                if (!team.contains(candidate)) {
                    team.add(candidate);
                    trim(team, candidate);
                    if (thorough) {
                        fill(-1, control);
                    }
                    improved |= keepIfBetter();
                }
            }
        }
        return team;
    }

    /** Drops the least useful members but {@code keep}, while the team is over a limit or is better without them. */
    public static void trim(TeamState team, int keep) {
        while (true) {
            int worst = leastUseful(team, keep);
            boolean needless =
                    worst >= 0 && team.ownRequired(worst) == 0 && (team.gain(worst) < 0 || team.ownNeeds(worst) == 0);
            if (worst < 0 || (!needless && team.isWithinLimits())) {
                return;
            }
            team.remove(worst);
        }
    }

    /** The member other than {@code keep} whose going loses the least, or -1. */
    static int leastUseful(TeamState team, int keep) {
        int worst = -1;
        int worstRequired = Integer.MAX_VALUE;
        double worstGain = 0;
        for (int position = 0; position < team.size(); position++) {
            int member = team.member(position);
            int required = team.ownRequired(member);
            double gain = team.gain(member);
            boolean lessUseful = required != worstRequired
                    ? required < worstRequired
                    : gain < worstGain || (gain == worstGain && team.ownNeeds(member) == 0);
            if (member != keep && lessUseful) {
                worst = member;
                worstRequired = required;
                worstGain = gain;
            }
        }
        return worst;
    }

    /** The candidate other than {@code barred} who fits and helps the most, or -1. */
    static int mostUseful(TeamState team, int barred) {
        int best = -1;
        int bestRequired = 0;
        double bestGain = 0;
        for (int candidate = 0; candidate < team.instance().candidateCount(); candidate++) {
            if (candidate == barred
                    || team.contains(candidate)
                    || !team.fits(candidate)
                    || team.ownNeeds(candidate) == 0) {
                continue;
            }
            int required = team.missingRequired() == 0 ? 0 : team.ownRequired(candidate);
            double gain = team.gain(candidate);
            if (required != bestRequired
                    ? required > bestRequired
                    : gain > bestGain || (gain == bestGain && best < 0)) {
                best = candidate;
                bestRequired = required;
                bestGain = gain;
            }
        }
        return best;
    }

    private void fill(int barred, Control control) {
        for (int next = mostUseful(team, barred); next >= 0; next = mostUseful(team, barred)) {
            team.add(next);
            if (team.size() % 8 == 0 && control.shouldStop()) {
                break;
            }
        }
    }

    private boolean keepIfBetter() {
        trim(team, -1);
        double loss = team.loss();
        boolean better;
        if (team.missingRequired() != bestMissing) {
            better = team.missingRequired() < bestMissing;
        } else if (loss < Amounts.floor(bestLoss) || loss > bestLoss) {
            better = loss < bestLoss;
        } else {
            better = team.coveredCount() != bestCovered ? team.coveredCount() > bestCovered : team.size() < best.length;
        }
        if (better) {
            best = team.members();
            bestMissing = team.missingRequired();
            bestLoss = loss;
            bestCovered = team.coveredCount();
        } else {
            team.reset(best);
        }
        return better;
    }
}
