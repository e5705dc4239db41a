package dev.muster.core.heuristic;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds two members whom two candidates can replace together, though neither alone. Such a candidate has skills that
 * are unique to each of the two, so candidates are filed under that pair of members and matched within it.
 */
final class DoubleExchange {
    private static final int NONE = -1;
    /** Filing takes a slot for each pair of members. */
    private static final int MOST_MEMBERS = 300;
    /** How many of those filed under the same pair each candidate is tried with. */
    private static final int MOST_PARTNERS = 8;

    /** After a successful search: who goes and who comes. */
    final int[] leavers = new int[2];

    final int[] joiners = new int[2];

    private final CostedCover team;
    private final CoverTable table;
    /** By pair of positions in the team: the last candidate filed there. */
    private int[] lastFiled = {};
    /** By candidate: the one who was filed in the same place before them. */
    private final int[] filedBefore;
    /** By candidate: the weight of their skills that at most one member has. */
    private final double[] brought;

    DoubleExchange(CostedCover team) {
        this.team = team;
        table = team.table;
        filedBefore = new int[team.charges.length];
        brought = new double[filedBefore.length];
    }

    /** Whether some exchange within the budget adds less to the loss than this. It may bring back one frozen candidate. */
    boolean findBetterThan(double change, IntPredicate isFrozen) {
        int size = table.members.size();
        if (size > MOST_MEMBERS) {
            return false;
        }
        lastFiled = lastFiled.length < size * size ? new int[size * size] : lastFiled;
        Arrays.fill(lastFiled, NONE);
        double best = change;
        for (int candidate = 0; candidate < filedBefore.length; candidate++) {
            int place = table.members.contains(candidate) ? NONE : placeOf(candidate, size);
            if (place == NONE) {
                continue;
            }
            int partner = lastFiled[place];
            filedBefore[candidate] = partner;
            lastFiled[place] = candidate;
            for (int tried = 0; partner != NONE && tried < MOST_PARTNERS; tried++, partner = filedBefore[partner]) {
                int a = table.members.get(place / size);
                int b = table.members.get(place % size);
                double own = change(a, b, candidate, partner, best);
                if (own < best && !(isFrozen.test(candidate) && isFrozen.test(partner))) {
                    best = own;
                    leavers[0] = a;
                    leavers[1] = b;
                    joiners[0] = candidate;
                    joiners[1] = partner;
                }
            }
        }
        return best < change;
    }

    /** The pair of members whose unique skills the candidate has, unless they touch fewer members or more. */
    private int placeOf(int candidate, int size) {
        int first = NONE;
        int second = NONE;
        double weight = 0;
        table.work += 4L * table.rowsOf[candidate].length;
        for (int row : table.rowsOf[candidate]) {
            if (table.counts[row] == 1) {
                int owner = table.members.positionOf(table.owners[row]);
                if (first == NONE || first == owner) {
                    first = owner;
                } else if (second == NONE || second == owner) {
                    second = owner;
                } else {
                    return NONE;
                }
            }
            weight += table.counts[row] <= 1 ? table.weights[row] : 0;
        }
        brought[candidate] = weight;
        return second == NONE ? NONE : Math.min(first, second) * size + Math.max(first, second);
    }

    /** What replacing a and b by c and d adds to the loss, or anything from {@code enough} up if that is no less. */
    private double change(int a, int b, int c, int d, double enough) {
        double[] ofA = team.pairsOf(a);
        double[] ofB = team.pairsOf(b);
        double change = team.charges[c]
                + team.charges[d]
                - team.charges[a]
                - team.charges[b]
                + ofA[b]
                - ofA[c]
                - ofA[d]
                - ofB[c]
                - ofB[d]
                + table.scores[a]
                + table.scores[b]
                - brought[c]
                - brought[d];
        table.work += 20;
        if (change >= enough
                || team.totalFees + team.fees[c] + team.fees[d] - team.fees[a] - team.fees[b]
                        > team.instance.feeLimit()) {
            return Double.POSITIVE_INFINITY;
        }
        change += team.instance.sumsPairs() ? team.instance.pair(c, d) : 0;
        for (int row : table.rowsOf[c]) {
            change += table.counts[row] <= 1 && has(d, row) ? table.weights[row] : 0;
        }
        for (int row : table.rowsOf[a]) {
            change += table.counts[row] == 2 && table.owners[row] == (a ^ b) && !has(c, row) && !has(d, row)
                    ? table.weights[row]
                    : 0;
        }
        return change;
    }

    private boolean has(int candidate, int row) {
        return Arrays.binarySearch(table.rowsOf[candidate], row) >= 0;
    }
}
