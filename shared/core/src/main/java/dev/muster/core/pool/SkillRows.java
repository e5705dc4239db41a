package dev.muster.core.pool;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The skills of all experts, back to back.
 *
 * @param numbers expert i's, rising, are numbers[starts[i]] up to numbers[starts[i + 1]]
 * @param levels in the same order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SkillRows(int[] starts, int[] numbers, Levels levels, SkillNumbers names) {
    int[] numbersOf(int expert) {
        return Arrays.copyOfRange(numbers, starts[expert], starts[expert + 1]);
    }

    SkillSet of(int expert) {
        int[] own = numbersOf(expert);
        if (levels.areAllOne()) {
            return new SkillSet(own, levels);
        }
        double[] ownLevels = new double[own.length];
        Arrays.setAll(ownLevels, at -> levels.get(starts[expert] + at));
        return new SkillSet(own, Levels.of(ownLevels, own.length));
    }

    /** The skills that these spellings mean, with those that they imply. */
    SkillRows meant(Synonyms synonyms) {
        Builder rows = new Builder();
        int[][] meanings = new int[names.limit()][];
        Arrays.setAll(meanings, listed -> rows.names.addMeanings(names.name(listed), synonyms));
        for (int expert = 0; expert + 1 < starts.length; expert++) {
            rows.add(of(expert).meant(listed -> meanings[listed]));
        }
        return rows.build();
    }

    /** Takes one expert's skills after another's. */
    static final class Builder {
        final SkillNumbers names = new SkillNumbers();
        private int[] starts = new int[17];
        private int[] numbers = new int[64];
        /** Null until an expert has a level other than 1. */
        private double @Nullable [] levels;

        private int size;

        void add(SkillSet own) {
            int from = starts[size];
            int to = Math.addExact(from, own.numbers().length);
            if (size + 1 == starts.length) {
                starts = Arrays.copyOf(starts, size * 2 + 1);
            }
            starts[++size] = to;
            if (to > numbers.length) {
                numbers = Arrays.copyOf(numbers, Math.max(to, numbers.length + numbers.length / 2));
            }
            System.arraycopy(own.numbers(), 0, numbers, from, to - from);
            if (levels == null && !own.levels().areAllOne()) {
                levels = new double[numbers.length];
                Arrays.fill(levels, 1);
            }
            if (levels != null) {
                levels = levels.length < to ? Arrays.copyOf(levels, numbers.length) : levels;
                for (int at = from; at < to; at++) {
                    levels[at] = own.levels().get(at - from);
                }
            }
        }

        /** Hands the arrays over, so nothing may be added afterwards. */
        SkillRows build() {
            starts = Arrays.copyOf(starts, size + 1);
            numbers = Arrays.copyOf(numbers, starts[size]);
            Levels compact = levels == null ? Levels.ONES : Levels.of(levels, numbers.length);
            levels = null;
            return new SkillRows(starts, numbers, compact, names);
        }
    }
}
