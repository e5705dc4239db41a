package dev.muster.formats.columns;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as people write it, under both orders of day and month. A reading is null if there is no such day, and the two
 * are equal unless the date is all numbers with the year last.
 */
record WrittenDate(@Nullable LocalDate dayFirst, @Nullable LocalDate monthFirst) {
    /** The first and last day of an absence. */
    record Span(WrittenDate from, WrittenDate to) {}

    private static final String MONTH =
            "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
    private static final String ORDINAL = "(?:st|nd|rd|th|\\.)?";
    private static final String YEAR = "\\d{4}|\\d\\d";
    private static final String THROUGH = "\\h{0,3}(?:[-–—/]|\\.\\.|to|till|until|through)\\h{0,3}";

    /** A time of day is passed over: the date is the one written, in whatever zone. */
    private static final Pattern DATE = Pattern.compile(
            "(?:(?:mon|tues?|wed(?:nes)?|thur?s?|fri|sat(?:ur)?|sun)(?:day)?\\.?,? )?(?:"
                    + "(?<y>\\d{4})(?<gap>[-/.])(?<m>\\d\\d?)\\k<gap>(?<d>\\d\\d?)"
                    + "|(?<packed>\\d{8})"
                    + "|(?<a>\\d\\d?)(?<sign>[-/.])(?<b>\\d\\d?)\\k<sign>(?<y1>" + YEAR + ")"
                    + "|(?:(?<start2>\\d\\d?)" + ORDINAL + THROUGH + ")?(?<d2>\\d\\d?)" + ORDINAL + "[ -](?:of )?(?<m2>"
                    + MONTH + ")\\.?,?[ -](?<y2>" + YEAR + ")"
                    + "|(?<m3>" + MONTH + ")\\.? (?:(?<start3>\\d\\d?)" + ORDINAL + THROUGH + ")?(?<d3>\\d\\d?)"
                    + ORDINAL + ",? (?<y3>\\d{4})"
                    + ")(?!\\d)(?:[T ]\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?(?: ?[ap]m)?(?:Z|[-+]\\d\\d:\\d\\d)?)?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern BETWEEN_ENDS = Pattern.compile(THROUGH, Pattern.CASE_INSENSITIVE);
    private static final Pattern BETWEEN_SPANS = Pattern.compile("\\h*+[;,|\\r\\n]\\s*+| and ");

    /** Null unless the text is one date. */
    static @Nullable WrittenDate parse(String text) {
        Matcher date = DATE.matcher(text);
        return date.matches() && start(date) == null ? of(date, null) : null;
    }

    /** Days and runs of days, as in {@code 2027-02-01..2027-02-05; 8 March 2027}. Null if the text is not that. */
    static @Nullable List<Span> spans(String text) {
        List<Span> spans = new ArrayList<>();
        Matcher date = DATE.matcher(text);
        Matcher betweenEnds = BETWEEN_ENDS.matcher(text);
        Matcher betweenSpans = BETWEEN_SPANS.matcher(text);
        for (int at = 0; at < text.length(); ) {
            if (!isAt(date, at, text)) {
                return null;
            }
            WrittenDate from = of(date, start(date));
            if (start(date) == null
                    && isAt(betweenEnds, date.end(), text)
                    && !(isAt(date, betweenEnds.end(), text) && start(date) == null)) {
                return null;
            }
            spans.add(new Span(from, of(date, null)));
            at = date.end();
            if (at < text.length()) {
                if (!isAt(betweenSpans, at, text)) {
                    return null;
                }
                at = betweenSpans.end();
            }
        }
        return spans;
    }

    boolean couldSwap() {
        return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    }

    private static boolean isAt(Matcher matcher, int at, String text) {
        return matcher.region(at, text.length()).lookingAt();
    }

    /** The 1 of "1–5 March 2027". */
    private static @Nullable String start(Matcher date) {
        return date.group("start2") != null ? date.group("start2") : date.group("start3");
    }

    private static WrittenDate of(Matcher date, @Nullable String otherDay) {
        if (date.group("a") != null) {
            return new WrittenDate(
                    day(date.group("y1"), number(date, "b"), date.group("a")),
                    day(date.group("y1"), number(date, "a"), date.group("b")));
        }
        String packed = date.group("packed");
        LocalDate only;
        if (packed != null) {
            only = day(packed.substring(0, 4), Integer.parseInt(packed.substring(4, 6)), packed.substring(6));
        } else if (date.group("y") != null) {
            only = day(date.group("y"), number(date, "m"), date.group("d"));
        } else {
            String form = date.group("m2") != null ? "2" : "3";
            only = day(
                    date.group("y" + form),
                    month(date.group("m" + form)),
                    otherDay == null ? date.group("d" + form) : otherDay);
        }
        return new WrittenDate(only, only);
    }

    private static int number(Matcher date, String group) {
        return Integer.parseInt(date.group(group));
    }

    private static int month(String name) {
        int month = 1;
        while (!Month.of(month).name().startsWith(name.toUpperCase(Locale.ROOT))) {
            month++;
        }
        return month;
    }

    private static @Nullable LocalDate day(String year, int month, String day) {
        try {
            return LocalDate.of(Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0), month, Integer.parseInt(day));
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }
}
