package dev.muster.formats.columns;

import static java.util.Objects.requireNonNullElse;

import dev.muster.formats.table.CurrencyCodes;
import java.text.Normalizer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, taken apart.
 *
 * @param digits with any points, commas and spaces among them
 * @param exponent such as {@code e-3}; empty if there is none
 * @param unit what it is a rate for, such as {@code hour}
 */
record WrittenNumber(
        boolean negative,
        String digits,
        String exponent,
        @Nullable String currency,
        @Nullable String unit) {
    private static final int LONGEST = 64;
    private static final String MONEY = "([\\p{L}\\p{Sc}]{1,5}\\.?)?";
    private static final Pattern FORM = Pattern.compile(
            "([-+(])? ?([\\p{L}\\p{Sc}]{1,5}(?:(?<=\\p{L})\\.)?)? ?([-+(])? ?([.,]?\\d(?:[\\d.,' ]*\\d)?)(?:\\.|[.,]--?)?"
                    + "(e[-+]?\\d{1,3})? ??" + MONEY + "(\\)|-)?"
                    + "(?: ?(?:/|per |an? |p/?(?=[hd]$)|(?=\\p{L}+ly$)) ?(h|hr|hour|hourly|d|day|daily|wk|week|weekly|mo|month|monthly|yr|year|yearly))?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern WITH_POINT = grouped(",", "\\.");
    private static final Pattern WITH_COMMA = grouped(".", ",");

    /** Null if the text is not a number. */
    static @Nullable WrittenNumber parse(String text) {
        if (text.length() > LONGEST) {
            return null;
        }
        if (isPlain(text)) {
            return new WrittenNumber(false, text, "", null, null);
        }
        var parts = FORM.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('−', '-')
                .replace('–', '-')
                .replace('’', '\'')
                .replaceAll("^'|(?<= ) +", ""));
        if (!parts.matches()) {
            return null;
        }
        String currency = null;
        for (String written : new String[] {parts.group(2), parts.group(6)}) {
            if (written != null) {
                currency = CurrencyCodes.of(written);
                if (currency == null) {
                    return null;
                }
            }
        }
        boolean negative = Stream.of(parts.group(1), parts.group(3), parts.group(7))
                .anyMatch(sign -> sign != null && !sign.equals("+"));
        String unit = parts.group(8) == null
                ? null
                : switch (Character.toLowerCase(parts.group(8).charAt(0))) {
                    case 'h' -> "hour";
                    case 'd' -> "day";
                    case 'w' -> "week";
                    case 'm' -> "month";
                    default -> "year";
                };
        return new WrittenNumber(negative, parts.group(4), requireNonNullElse(parts.group(5), ""), currency, unit);
    }

    /** With the currency and the unit of a range's other end, where it has none of its own. */
    WrittenNumber completedBy(WrittenNumber other) {
        return new WrittenNumber(
                negative,
                digits,
                exponent,
                currency == null ? other.currency : currency,
                unit == null ? other.unit : unit);
    }

    /** Whether it has neither a point nor a comma. */
    boolean isBare() {
        return digits.indexOf('.') < 0 && digits.indexOf(',') < 0;
    }

    /** Whether it can be read with this decimal mark. The other mark may then only set thousands apart. */
    boolean fits(char mark) {
        // Nearly every cell ends here: a lone point can set thousands apart only before three digits.
        int point = digits.indexOf('.');
        if (isPlain(digits) && (mark == '.' || (point > 0 && digits.length() - point != 4))) {
            return mark == '.';
        }
        return (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(digits).matches()
                && (exponent.isEmpty() || digits.indexOf(mark == '.' ? ',' : '.') < 0);
    }

    /** Its value under a mark that it {@link #fits}. */
    double value(char mark) {
        StringBuilder plain = new StringBuilder(negative ? "-" : "");
        for (int at = 0; at < digits.length(); at++) {
            char letter = digits.charAt(at);
            if (letter == mark || Character.isDigit(letter)) {
                plain.append(letter == mark ? '.' : letter);
            }
        }
        return Double.parseDouble(plain.append(exponent).toString());
    }

    /** Digits, with at most one point between them. */
    private static boolean isPlain(String text) {
        int point = text.indexOf('.');
        for (int at = 0; at < text.length(); at++) {
            if (at != point && (text.charAt(at) < '0' || text.charAt(at) > '9')) {
                return false;
            }
        }
        return point != 0 && point != text.length() - 1;
    }

    /** Groups of three, or India's groups of two before the last, all set apart by the same sign. */
    private static Pattern grouped(String group, String mark) {
        String gap = "([" + group + " '])";
        return Pattern.compile("(?:\\d*|[1-9]\\d{0,2}" + gap + "\\d{3}(?:\\1\\d{3})*|[1-9]\\d?" + gap
                + "(?:\\d{2}\\2)+\\d{3})(?:" + mark + "\\d+)?");
    }
}
