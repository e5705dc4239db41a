package dev.muster.formats.columns;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A price as a listing states it: one number or a range, perhaps with words such as "from" around it.
 *
 * @param ends one number, or the two ends of a range, which share their currency and unit
 * @param hedged whether words were passed over
 */
record WrittenAmount(List<WrittenNumber> ends, boolean hedged) {
    private static final int LONGEST = 100;

    /** Only these words are passed over, as any other could change what the number means. */
    private static final Pattern HEDGES = Pattern.compile(
            "^(?:(?:from|starting|starts|at|approx|approximately|about|around|circa|ca|est|estimated|up to|max|min"
                    + "|between|budget|price|rate|fixed)\\b[.:]? ?|[~≈] ?)++|(?<=\\d)\\+(?!\\d)",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern BETWEEN_ENDS =
            Pattern.compile(" ?(?:[-–—]|\\.\\.|\\bto\\b|\\band\\b) ?", Pattern.CASE_INSENSITIVE);
    private static final Pattern NO_AMOUNT = Pattern.compile(
            "[-–—]{1,3}|n[/.]a\\.?|na|none|unknown|undisclosed|tb[acd]|poa|var(?:ies|iable)|negotiable"
                    + "|not (?:available|applicable|specified|set|listed|disclosed|given)|to be (?:agreed|confirmed|decided|determined|discussed)"
                    + "|(?:please )?(?:ask|call|contact|enquire|inquire)(?: us| me)?(?: for (?:a )?(?:prices?|rates?|quote))?"
                    + "|(?:price |rate |quote )?(?:up)?on (?:request|application)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern SPACES = Pattern.compile("[\\s\\h]++");

    /** Null if the text is not an amount. */
    static @Nullable WrittenAmount parse(String text) {
        WrittenNumber whole = WrittenNumber.parse(text);
        if (whole != null) {
            return new WrittenAmount(List.of(whole), false);
        }
        if (text.length() > LONGEST) {
            return null;
        }
        String spaced = SPACES.matcher(text).replaceAll(" ");
        String rest = HEDGES.matcher(spaced).replaceAll("");
        boolean hedged = rest.length() < spaced.length();
        WrittenNumber single = WrittenNumber.parse(rest);
        if (single != null) {
            return new WrittenAmount(List.of(single), hedged);
        }
        for (var between = BETWEEN_ENDS.matcher(rest); between.find(); ) {
            WrittenNumber low = WrittenNumber.parse(rest.substring(0, between.start()));
            WrittenNumber high = WrittenNumber.parse(rest.substring(between.end()));
            if (low != null
                    && high != null
                    && agree(low.currency(), high.currency())
                    && agree(low.unit(), high.unit())) {
                return new WrittenAmount(List.of(low.completedBy(high), high.completedBy(low)), hedged);
            }
        }
        return null;
    }

    /** Whether the text says that there is no price, as "N/A" and "Ask us" do. */
    static boolean meansNone(String text) {
        return !text.isEmpty()
                && !Character.isDigit(text.charAt(0))
                && text.length() <= LONGEST
                && NO_AMOUNT.matcher(text).matches();
    }

    private static boolean agree(@Nullable String one, @Nullable String other) {
        return one == null || other == null || one.equals(other);
    }
}
