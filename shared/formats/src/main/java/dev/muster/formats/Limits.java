package dev.muster.formats;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * How much input is accepted. Input past a limit is refused with the code {@code limit-exceeded}.
 *
 * @param experts in one pool, or in one list of ids
 * @param edges in one pool
 * @param tasks in one batch, allocation or file
 * @param skills of one task or expert
 * @param timeLimitMs the longest solving time that a request may ask for
 * @param bodyBytes of one request body or file
 * @param nesting of JSON arrays and objects
 * @param xlsxBytes of one workbook once it is unpacked
 * @param textLength of one id or skill, in characters
 */
public record Limits(
        int experts,
        int edges,
        int tasks,
        int skills,
        long timeLimitMs,
        long bodyBytes,
        int nesting,
        long xlsxBytes,
        int textLength) {
    public static final Limits DEFAULTS =
            new Limits(2_000_000, 20_000_000, 1_000_000, 10_000, 3_600_000, 1L << 30, 32, 1L << 29, 1000);

    /** For what Muster itself has accepted and stored, under whatever limits held then. */
    public static final Limits NONE = new Limits(
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Long.MAX_VALUE,
            Long.MAX_VALUE,
            1000,
            Long.MAX_VALUE,
            Integer.MAX_VALUE);

    private static final String CODE = "limit-exceeded";

    public Limits {
        if (LongStream.of(experts, edges, tasks, skills, timeLimitMs, bodyBytes, nesting, xlsxBytes, textLength)
                .anyMatch(limit -> limit < 1)) {
            throw new BadInputException("invalid-value", "every limit must be at least 1");
        }
    }

    /** The limits with one changed, by the name of its component. */
    public Limits with(String name, long value) {
        int small = (int) Math.max(0, Math.min(value, Integer.MAX_VALUE));
        Limits changed = new Limits(
                name.equals("experts") ? small : experts,
                name.equals("edges") ? small : edges,
                name.equals("tasks") ? small : tasks,
                name.equals("skills") ? small : skills,
                name.equals("timeLimitMs") ? value : timeLimitMs,
                name.equals("bodyBytes") ? value : bodyBytes,
                name.equals("nesting") ? small : nesting,
                name.equals("xlsxBytes") ? value : xlsxBytes,
                name.equals("textLength") ? small : textLength);
        if (Arrays.stream(Limits.class.getRecordComponents())
                .noneMatch(limit -> limit.getName().equals(name))) {
            throw new BadInputException("unknown-field", "unknown limit " + quote(name));
        }
        return changed;
    }

    /** The refusal of {@code what} for being past the limit that the component {@code name} sets. */
    public static BadInputException exceeded(String what, String name, long limit) {
        return new BadInputException(CODE, what + " is past the limit \"" + name + "\", which is " + limit);
    }

    public static boolean isExceeded(BadInputException refusal) {
        return refusal.code().equals(CODE);
    }
}
