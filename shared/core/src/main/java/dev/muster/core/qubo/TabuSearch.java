package dev.muster.core.qubo;

import dev.muster.core.Control;
import dev.muster.core.numbers.Amounts;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Minimises a QUBO by iterated tabu search, which unlike a cooling schedule needs no scale for the energies.
 *
 * <p>A walk keeps taking the best flip that does not undo a recent one. Each round kicks the best point so far and
 * walks from there. The search ends once as many rounds have failed in a row as came before them, and at least a
 * number that grows with the problem. That rule counts rounds, not time, so a seed fixes the result.
 */
public final class TabuSearch {
    private static final int LONGEST_TENURE = 10;
    /** The clock is read after about this many flips have been weighed. */
    private static final int WORK_BETWEEN_CHECKS = 1 << 14;

    private final Landscape landscape;
    private final int size;
    /** A walk ends after this many steps without a new low. */
    private final int depth;

    private final int patience;
    private final SplittableRandom random;
    private final Control control;
    /** By bit: the first step at which it may flip again. */
    private final long[] freeAt;

    private long step;

    private TabuSearch(Landscape landscape, int depth, int patience, long seed, Control control) {
        this.landscape = landscape;
        this.depth = depth;
        this.patience = patience;
        this.control = control;
        size = landscape.point().length;
        random = new SplittableRandom(seed);
        freeAt = new long[size];
    }

    /** The point of least energy found. */
    public static boolean[] minimise(Qubo qubo, long seed, Control control) {
        return new TabuSearch(new MatrixLandscape(qubo), 50 + 2 * qubo.size(), 200 + qubo.size() / 2, seed, control)
                .run();
    }

    /**
     * The same for a team problem, whose walks can be short as teams are small.
     *
     * @param onBetterTeam hears of each point on the way whose team is the most valuable yet, whatever its energy
     */
    static boolean[] minimise(Formulation formulation, long seed, Control control, Consumer<boolean[]> onBetterTeam) {
        int depth = 10 + Math.min(formulation.instance().problem().skillCount(), formulation.size());
        int patience = 30 + formulation.instance().candidateCount();
        Landscape teams =
                new TeamLandscape(formulation, chosen -> onBetterTeam.accept(formulation.point(bits(chosen, true))));
        return formulation.point(bits(new TabuSearch(teams, depth, patience, seed, control).run(), true));
    }

    private boolean[] run() {
        boolean[] best = landscape.point().clone();
        double least = landscape.energy();
        double floor = Amounts.ceiling(Math.max(landscape.floor(), -Double.MAX_VALUE / 2));
        boolean[] base = best;
        long lastGain = 0;
        for (long round = 0; size > 0 && least > floor && round - lastGain <= Math.max(patience, lastGain); round++) {
            if (round > 0) {
                if (control.shouldStop()) {
                    break;
                }
                kick(base);
            }
            boolean[] found = walk(least);
            landscape.reset(found);
            double energy = landscape.energy();
            if (energy <= least) {
                base = found;
            }
            if (energy < least) {
                best = found;
                least = energy;
                lastGain = round;
            }
        }
        return best;
    }

    /** Clears some bits and sets as many, from one of each to a fresh start, with small kicks the most likely. */
    private void kick(boolean[] base) {
        landscape.reset(base);
        Arrays.fill(freeAt, 0);
        int[] ones = bits(base, true);
        int strength = (int) Math.pow(ones.length + 2, random.nextDouble());
        flipSome(ones, strength);
        flipSome(bits(base, false), strength);
    }

    private void flipSome(int[] bits, int count) {
        for (int left = bits.length; left > Math.max(0, bits.length - count); left--) {
            int at = random.nextInt(left);
            flip(bits[at]);
            bits[at] = bits[left - 1];
        }
    }

    /** Returns the lowest point on the way. */
    private boolean[] walk(double record) {
        boolean[] lowest = landscape.point().clone();
        double energy = landscape.energy();
        double least = energy;
        int checkEvery = 1 + WORK_BETWEEN_CHECKS / size;
        // Rounding can make a cycle seem to descend for ever, hence the limit on all steps.
        for (long steps = 1, idle = 0; idle < depth && steps < 20L * depth + size; steps++, idle++) {
            int bit = bestFlip(Math.min(record, least) - energy);
            step++;
            if (bit >= 0) {
                flip(bit);
                energy = landscape.energy();
            }
            if (energy < least) {
                least = energy;
                System.arraycopy(landscape.point(), 0, lowest, 0, size);
                idle = 0;
            }
            if (steps % checkEvery == 0 && control.shouldStop()) {
                break;
            }
        }
        return lowest;
    }

    /** The best flip that is free or beats the record, or -1. The scan starts anywhere, to break ties at random. */
    private int bestFlip(double recordChange) {
        double[] changes = landscape.changes();
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int seen = 0, bit = random.nextInt(size); seen < size; seen++, bit = bit + 1 == size ? 0 : bit + 1) {
            if (changes[bit] < least && (freeAt[bit] <= step || changes[bit] < recordChange)) {
                least = changes[bit];
                best = bit;
            }
        }
        return best;
    }

    private void flip(int bit) {
        landscape.flip(bit);
        freeAt[bit] = step + 1 + random.nextInt(Math.min(LONGEST_TENURE, 1 + size / 3)) + Math.min(size, depth) / 100;
    }

    private static int[] bits(boolean[] point, boolean value) {
        return IntStream.range(0, point.length)
                .filter(bit -> point[bit] == value)
                .toArray();
    }
}
