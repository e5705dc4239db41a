package dev.muster.core.pool;

import dev.muster.core.numbers.Ranking;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The experts who have one skill, cheapest first and in the pool's order on a tie, so that a scan can stop early. */
public final class Holders {
    static final Holders NONE = new Holders(new int[0], new double[0], Levels.ONES);

    private final int[] experts;
    /** A copy of each holder's fee, which keeps a scan in one cache line after another. */
    private final double[] fees;

    private final Levels levels;

    Holders(int[] experts, double[] fees, Levels levels) {
        this.levels = levels;
        this.experts = experts;
        this.fees = fees;
    }

    /** These experts, whose indices rise, as if they all had one skill. */
    public static Holders of(int[] experts, IntToDoubleFunction feeOf) {
        int[] ranked = Arrays.stream(Ranking.ascending(
                        Arrays.stream(experts).mapToDouble(feeOf).toArray(), experts.length))
                .map(at -> experts[at])
                .toArray();
        return new Holders(ranked, Arrays.stream(ranked).mapToDouble(feeOf).toArray(), Levels.ONES);
    }

    public int size() {
        return experts.length;
    }

    /** The pool index of the holder at this rank. */
    public int expert(int rank) {
        return experts[rank];
    }

    /** Their fee, or 0 if they have none. */
    public double fee(int rank) {
        return fees[rank];
    }

    /** Their level in the skill. */
    public double level(int rank) {
        return levels.get(rank);
    }
}
