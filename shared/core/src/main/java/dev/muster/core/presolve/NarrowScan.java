package dev.muster.core.presolve;

import dev.muster.core.Pool;
import dev.muster.core.pool.Neighbours;
import dev.muster.core.problem.Need;
import java.util.Arrays;

/**
 * Presolve for up to 64 open skills, where an expert's skills fit one word. Most of a typical task's time is spent
 * here, so each thread keeps its arrays: 8 bytes for each expert of the largest pool that it has seen, and 24 for each
 * expert of the longest scan.
 */
final class NarrowScan {
    private static final ThreadLocal<NarrowScan> SCANS = ThreadLocal.withInitial(NarrowScan::new);

    /** Past this many rivals, comparing everyone with each would cost more than the search saves. */
    private static final int MOST_RIVALS = 4096;

    private static final int RECENT_SLOTS = 256;

    /** By pool index: the open skills that the expert has. All zero between scans. */
    private long[] skillsOf = new long[0];

    private int[] touched = new int[0];
    private double[] touchedFees = new double[0];

    /** The undominated experts so far. */
    private final long[] rivalSkills = new long[MOST_RIVALS];

    private final double[] rivalFees = new double[MOST_RIVALS];
    /** Negative for a connected expert, who is kept in any case and is here only to dominate others. */
    private final int[] rivals = new int[MOST_RIVALS];

    private int rivalCount;

    /** By hash of a set of skills: the last such set to be judged, at what fee. Rejects most experts in one step. */
    private final long[] recentSkills = new long[RECENT_SLOTS];

    private final double[] recentFees = new double[RECENT_SLOTS];

    private int[] kept = new int[0];
    private int keptCount;

    private NarrowScan() {}

    static Instance run(Frame frame, Reductions reductions) {
        NarrowScan scan = SCANS.get();
        // Taken out while in use, so that a scan that fails halfway does not leave its marks for the next.
        long[] marks = scan.skillsOf;
        scan.skillsOf = new long[0];
        int limit = frame.problem.pool().indexLimit();
        if (marks.length < limit) {
            marks = new long[limit + limit / 8];
        }
        Instance instance = scan.scan(frame, reductions, marks);
        scan.skillsOf = marks;
        return instance;
    }

    private Instance scan(Frame frame, Reductions reductions, long[] marks) {
        int count = gather(frame, reductions, marks);
        for (int expert : frame.barred) {
            marks[expert] = 0;
        }
        select(frame, reductions, marks, count);
        int[] experts = Arrays.copyOf(kept, keptCount);
        Arrays.sort(experts);
        long[] masks = new long[keptCount];
        for (int candidate = 0; candidate < keptCount; candidate++) {
            masks[candidate] = marks[experts[candidate]];
        }
        for (int at = 0; at < count; at++) {
            marks[touched[at]] = 0;
        }
        return new Instance(frame, experts, masks, null);
    }

    private int gather(Frame frame, Reductions reductions, long[] marks) {
        int count = 0;
        double highestFee = reductions.highestFee;
        // Someone who is filtered out must not make a neighbour look connected.
        boolean filtersFirst = reductions.pairs;
        for (int skill = 0; skill < frame.skillCount; skill++) {
            Need need = frame.needs[skill];
            if (count + need.rankLimit() > touched.length) {
                touched = Arrays.copyOf(touched, 2 * (count + need.rankLimit()));
                touchedFees = Arrays.copyOf(touchedFees, touched.length);
                kept = new int[touched.length];
            }
            int[] experts = touched;
            double[] fees = touchedFees;
            long bit = 1L << skill;
            for (int rank = need.firstRank(), limit = need.rankLimit();
                    rank < limit && need.fee(rank) <= highestFee;
                    rank++) {
                int expert = need.expert(rank);
                if (!need.hasLevel(rank) || (filtersFirst && !frame.problem.admits(expert))) {
                    continue;
                }
                long before = marks[expert];
                marks[expert] = before | bit;
                experts[count] = expert;
                fees[count] = need.fee(rank);
                // Adds 1 only for an expert seen for the first time. A branch here would mostly be mispredicted.
                count += (int) (~(before | -before) >>> 63);
            }
        }
        return count;
    }

    private void select(Frame frame, Reductions reductions, long[] marks, int count) {
        keptCount = 0;
        rivalCount = 0;
        int shift = frame.skillCount <= 8 ? 0 : 56;
        long multiplier = frame.skillCount <= 8 ? 1 : 0x9E3779B97F4A7C15L;
        Arrays.fill(recentSkills, 0, 1 << Math.min(8, frame.skillCount), 0);
        boolean dominance = reductions.dominance;
        long all = frame.allSkills();
        for (int at = 0; at < count; at++) {
            int expert = touched[at];
            long skills = marks[expert];
            int slot = (int) ((skills * multiplier) >>> shift);
            double fee = reductions.feesMatter ? touchedFees[at] : 0;
            double surcharge = 0;
            if (frame.surcharge != null) {
                // Most are out on their fee alone, which spares a look at their surcharge.
                if (dominance && !reductions.pairs && recentSkills[slot] == skills && recentFees[slot] <= fee) {
                    continue;
                }
                surcharge = frame.surcharge(expert);
                fee += surcharge;
            }
            if (fee == Double.POSITIVE_INFINITY || (fee > reductions.highestFeeOfPart && skills != all)) {
                continue;
            }
            boolean repeat = dominance && recentSkills[slot] == skills && recentFees[slot] <= fee;
            if (skills == 0
                    || (repeat && !reductions.pairs)
                    || isOverpriced(reductions, frame.cost(expert, touchedFees[at], surcharge), skills)) {
                if (!repeat && !reductions.pairs) {
                    recentSkills[slot] = skills;
                    recentFees[slot] = fee;
                }
                continue;
            }
            // A filter reads memory all over the pool, so it is asked only about those who would otherwise stay.
            boolean dominated = dominance && !repeat && isDominated(skills, fee);
            if (!reductions.pairs && !dominated && !frame.problem.admits(expert)) {
                continue;
            }
            if (!dominance) {
                kept[keptCount++] = expert;
                continue;
            }
            boolean connected = reductions.pairs && isConnected(frame, marks, expert);
            if (connected) {
                kept[keptCount++] = expert;
            }
            if (!repeat) {
                recentSkills[slot] = skills;
                recentFees[slot] = fee;
                if (!dominated) {
                    challenge(connected ? -1 : expert, skills, fee);
                }
            }
        }
        for (int rival = 0; rival < rivalCount; rival++) {
            if (rivals[rival] >= 0) {
                kept[keptCount++] = rivals[rival];
            }
        }
    }

    private boolean isDominated(long skills, double fee) {
        for (int rival = 0; rival < rivalCount; rival++) {
            if ((skills & ~rivalSkills[rival]) == 0 && rivalFees[rival] <= fee) {
                return true;
            }
        }
        return false;
    }

    /** Makes the expert a rival in place of those whom they dominate. */
    private void challenge(int expert, long skills, double fee) {
        int standing = 0;
        for (int rival = 0; rival < rivalCount; rival++) {
            if ((rivalSkills[rival] & ~skills) != 0 || rivalFees[rival] < fee) {
                rivals[standing] = rivals[rival];
                rivalSkills[standing] = rivalSkills[rival];
                rivalFees[standing++] = rivalFees[rival];
            }
        }
        rivalCount = standing;
        if (rivalCount < MOST_RIVALS) {
            rivals[rivalCount] = expert;
            rivalSkills[rivalCount] = skills;
            rivalFees[rivalCount++] = fee;
        } else if (expert >= 0) {
            kept[keptCount++] = expert;
        }
    }

    private static boolean isOverpriced(Reductions reductions, double cost, long skills) {
        double unpaid = cost;
        for (long bits = skills; bits != 0 && unpaid > 0; bits &= bits - 1) {
            unpaid -= reductions.prices[Long.numberOfTrailingZeros(bits)];
        }
        return unpaid > 0;
    }

    /** Whether the expert has an edge to someone who could be beside them in a team with no needless member. */
    private static boolean isConnected(Frame frame, long[] marks, int expert) {
        Pool pool = frame.problem.pool();
        Neighbours neighbours = pool.neighbours(expert);
        long own = marks[expert];
        for (int rank = 0; rank < neighbours.size(); rank++) {
            int other = neighbours.expert(rank);
            if (((marks[other] & ~own) != 0 && (own & ~marks[other]) != 0) || frame.isBarred(other)) {
                return true;
            }
        }
        return false;
    }
}
