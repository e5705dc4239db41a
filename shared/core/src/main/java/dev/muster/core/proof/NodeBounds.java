package dev.muster.core.proof;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import java.util.Arrays;

/**
 * Lower bounds on the loss of any team that adds live candidates to a node's, and the choice of whom to try next.
 *
 * <ul>
 *   <li><b>Shares.</b> Split each candidate's cost evenly over the skills that they add. A skill then costs at least
 *       its smallest share, or its prize.
 *   <li><b>Best few.</b> Coverage is submodular, so r newcomers gain at most the r best single gains, and they pay at
 *       least the cheapest pair cost for each pair among them.
 *   <li><b>Diameter.</b> At any diameter, the skills whose nearest holder is farther away are lost.
 * </ul>
 */
final class NodeBounds {
    private static final double INFINITE = Double.POSITIVE_INFINITY;
    /** With more open skills than this, gains tell more than rarity about where pair costs or a size limit bind. */
    private static final int MOST_SKILLS_FOR_RARITY = 12;

    /** By skill: the loss if it is missed, which is infinite for a required skill. */
    final double[] stakes;

    /** After {@link #evaluate}: the position in the node's live list of the candidate to try, or -1. */
    int next;
    /** After {@link #evaluate}: how many missing skills some live candidate has. */
    int reachableSkills;

    private final Instance instance;
    private final long[] masks;
    private final int words;
    private final double leastPair;
    private final boolean diameter;

    // By skill, for the node in hand.
    private final double[] shares;
    private final double[] nearest;
    private final int[] holderCounts;
    private final int[] bestHolders;

    /** By live position: the prizes that the candidate adds, less their cost. */
    private final double[] gains;
    /** The largest of {@link #gains}, falling. */
    private final double[] topGains;

    private int topCount;
    private int mostSkillsAdded;

    NodeBounds(Instance instance) {
        this.instance = instance;
        masks = instance.masks();
        words = instance.words();
        diameter = instance.takesDiameter();
        leastPair = instance.sumsPairs() ? instance.problem().pool().leastPairCost() : 0;
        int skills = instance.skillCount();
        stakes = new double[skills];
        for (int skill = 0; skill < skills; skill++) {
            stakes[skill] = instance.isRequired(skill) ? INFINITE : instance.prize(skill);
        }
        shares = new double[skills];
        nearest = diameter ? new double[skills] : shares;
        holderCounts = new int[skills];
        bestHolders = new int[skills];
        gains = new double[instance.candidateCount()];
        topGains = new double[skills];
    }

    /** Returns the bound, and drops the node's candidates who cannot be in a team that gets a place. */
    double evaluate(Node node, int room, Leaderboard board) {
        int missing = instance.skillCount() - node.covered;
        int needed = instance.minCovered() - node.covered;
        int few = room < missing || instance.sumsPairs() ? Math.min(room, missing) : 0;
        survey(node, few, board.places() == 1 && needed <= 0, Amounts.ceiling(board.cutoff()));

        double lost = 0;
        double shared = 0;
        double atStake = 0;
        int rarest = -1;
        int requiredCount = 0;
        reachableSkills = 0;
        for (int word = 0; word < words; word++) {
            for (long bits = node.missing[word]; bits != 0; bits &= bits - 1) {
                int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                if (holderCounts[skill] == 0) {
                    lost += stakes[skill];
                    continue;
                }
                reachableSkills++;
                requiredCount += instance.isRequired(skill) ? 1 : 0;
                shared += Math.min(shares[skill], stakes[skill]);
                atStake += instance.prize(skill);
                rarest = rarest < 0 || isRarer(skill, rarest) ? skill : rarest;
            }
        }
        boolean outOfReach =
                needed > reachableSkills || Math.max(needed, requiredCount) > (long) room * mostSkillsAdded;
        if (rarest < 0 || outOfReach) {
            next = -1;
            return INFINITE;
        }
        boolean byGain = few > 0 && requiredCount == 0 && missing > MOST_SKILLS_FOR_RARITY && needed <= 0;
        next = byGain ? bestGain(node) : bestHolders[rarest];
        double rest = Math.max(shared, few > 0 ? bestFew(atStake) : 0);
        rest = Math.max(rest, needed > 0 ? cheapestShares(node, needed) : 0);
        rest = diameter ? Math.max(rest + node.diameter, widening(node, needed)) : rest;
        return node.cost + lost + rest;
    }

    /** One pass over the live candidates, which fills every array above. */
    private void survey(Node node, int few, boolean mustPay, double cutoff) {
        for (int word = 0; word < words; word++) {
            for (long bits = node.missing[word]; bits != 0; bits &= bits - 1) {
                int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                shares[skill] = INFINITE;
                nearest[skill] = INFINITE;
                holderCounts[skill] = 0;
            }
        }
        topCount = 0;
        mostSkillsAdded = 0;
        for (int at = 0; at < node.liveCount; ) {
            int candidate = node.live[at];
            double marginal = node.marginals[at];
            double cost = diameter ? instance.cost(candidate) : marginal;
            double prize = 0;
            double stake = 0;
            int added = 0;
            for (int word = 0; word < words; word++) {
                for (long bits = masks[candidate * words + word] & node.missing[word]; bits != 0; bits &= bits - 1) {
                    int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                    prize += instance.prize(skill);
                    stake += stakes[skill];
                    added++;
                }
            }
            if (added == 0 || (mustPay && cost > Amounts.ceiling(stake)) || node.cost + marginal > cutoff) {
                node.drop(at);
                continue;
            }
            double widens = diameter ? Math.max(0, marginal - node.diameter) : 0;
            gains[at] = instance.minCovered() > 0 ? added / (1e-9 + cost + widens) : prize - cost - widens;
            mostSkillsAdded = Math.max(mostSkillsAdded, added);
            rank(prize - cost, few);
            credit(node, at, cost / added);
            at++;
        }
    }

    private void credit(Node node, int at, double share) {
        int candidate = node.live[at];
        for (int word = 0; word < words; word++) {
            for (long bits = masks[candidate * words + word] & node.missing[word]; bits != 0; bits &= bits - 1) {
                int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                if (share < shares[skill]) {
                    shares[skill] = share;
                }
                if (diameter && node.marginals[at] < nearest[skill]) {
                    nearest[skill] = node.marginals[at];
                }
                if (holderCounts[skill]++ == 0 || gains[at] > gains[bestHolders[skill]]) {
                    bestHolders[skill] = at;
                }
            }
        }
    }

    private void rank(double gain, int few) {
        if (few > 0 && (topCount < few || gain > topGains[few - 1])) {
            int place = topCount < few ? topCount++ : few - 1;
            for (; place > 0 && topGains[place - 1] < gain; place--) {
                topGains[place] = topGains[place - 1];
            }
            topGains[place] = gain;
        }
    }

    private boolean isRarer(int skill, int other) {
        return instance.isRequired(skill) != instance.isRequired(other)
                ? instance.isRequired(skill)
                : holderCounts[skill] < holderCounts[other];
    }

    private int bestGain(Node node) {
        int best = 0;
        for (int at = 1; at < node.liveCount; at++) {
            best = gains[at] > gains[best] ? at : best;
        }
        return best;
    }

    private double bestFew(double atStake) {
        double least = INFINITE;
        double gained = 0;
        double pairs = 0;
        for (int newcomers = 0; newcomers < topCount; newcomers++) {
            gained += topGains[newcomers];
            pairs += newcomers * leastPair;
            // The difference may have lost small costs beside large prizes, so it gives that rounding back.
            double rounding = gained == Math.rint(gained) && atStake < 1e15 ? 0 : 4 * Math.ulp(atStake);
            least = Math.min(least, Math.max(0, atStake - gained - rounding) + pairs);
        }
        return least;
    }

    private double cheapestShares(Node node, int needed) {
        double[] sorted = ofReachableSkills(node, shares);
        double sum = 0;
        for (int at = 0; at < needed; at++) {
            sum += sorted[at];
        }
        return sum;
    }

    private double widening(Node node, int needed) {
        double[] distances = ofReachableSkills(node, nearest);
        double least = INFINITE;
        for (int at = Math.max(0, needed - 1); at < distances.length; at++) {
            if (at + 1 < distances.length && distances[at + 1] == distances[at]) {
                continue;
            }
            double loss = Math.max(node.diameter, distances[at]);
            for (int word = 0; word < words; word++) {
                for (long bits = node.missing[word]; bits != 0; bits &= bits - 1) {
                    int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                    loss += holderCounts[skill] > 0 && nearest[skill] > distances[at] ? stakes[skill] : 0;
                }
            }
            least = Math.min(least, loss);
        }
        return least;
    }

    /** The entries for the missing skills that a live candidate has, rising. */
    private double[] ofReachableSkills(Node node, double[] bySkill) {
        double[] entries = new double[reachableSkills];
        int count = 0;
        for (int word = 0; word < words; word++) {
            for (long bits = node.missing[word]; bits != 0; bits &= bits - 1) {
                int skill = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                if (holderCounts[skill] > 0) {
                    entries[count++] = bySkill[skill];
                }
            }
        }
        Arrays.sort(entries);
        return entries;
    }
}
