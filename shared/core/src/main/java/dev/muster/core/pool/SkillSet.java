package dev.muster.core.pool;

import dev.muster.core.Expert;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * One expert's skills.
 *
 * @param numbers rising
 * @param levels in the same order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SkillSet(int[] numbers, Levels levels) {
    static final SkillSet EMPTY = new SkillSet(new int[0], Levels.ONES);

    /**
     * Empty skills are dropped, and a repeated one counts once, at its highest stated level.
     *
     * @param numbering gives a spelling's number, or -1 if it is empty
     */
    static SkillSet of(Expert expert, ToIntFunction<String> numbering) {
        int[] numbers = new int[expert.skills().size()];
        for (int at = 0; at < numbers.length; at++) {
            numbers[at] = numbering.applyAsInt(expert.skills().get(at));
        }
        int[] rising = distinct(numbers);
        if (expert.levels().isEmpty()) {
            return new SkillSet(rising, Levels.ONES);
        }
        double[] levels = new double[rising.length];
        expert.levels().forEach((skill, level) -> {
            int at = Arrays.binarySearch(rising, numbering.applyAsInt(skill));
            if (at >= 0) {
                levels[at] = Math.max(levels[at], level);
            }
        });
        Arrays.setAll(levels, at -> levels[at] == 0 ? 1 : levels[at]);
        return new SkillSet(rising, Levels.of(levels, levels.length));
    }

    /** Replaces each skill by all that it means. One that comes in several ways has the highest of their levels. */
    SkillSet meant(IntFunction<int[]> meanings) {
        int[][] each = new int[numbers.length][];
        Arrays.setAll(each, at -> meanings.apply(numbers[at]));
        int[] rising = distinct(Arrays.stream(each).flatMapToInt(Arrays::stream).toArray());
        if (levels.areAllOne()) {
            return new SkillSet(rising, levels);
        }
        double[] highest = new double[rising.length];
        for (int at = 0; at < each.length; at++) {
            for (int skill : each[at]) {
                int place = Arrays.binarySearch(rising, skill);
                highest[place] = Math.max(highest[place], levels.get(at));
            }
        }
        return new SkillSet(rising, Levels.of(highest, highest.length));
    }

    /** 0 if the skill is not among them. */
    public double level(int skill) {
        int at = Arrays.binarySearch(numbers, skill);
        return at < 0 ? 0 : levels.get(at);
    }

    private static int[] distinct(int[] numbers) {
        Arrays.sort(numbers);
        int count = 0;
        for (int number : numbers) {
            if (number >= 0 && (count == 0 || number != numbers[count - 1])) {
                numbers[count++] = number;
            }
        }
        return count == numbers.length ? numbers : Arrays.copyOf(numbers, count);
    }
}
