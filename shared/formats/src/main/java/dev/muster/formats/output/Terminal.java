package dev.muster.formats.output;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;

/** Makes a user's text safe and regular on a terminal. */
public final class Terminal {
    private Terminal() {}

    /** The text with escapes for whatever could move the cursor, start a line or reverse the direction of writing. */
    public static String safe(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (Character.isISOControl(letter)
                    || (letter >= 0x2028 && letter <= 0x202E)
                    || (letter >= 0x2066 && letter <= 0x2069)) {
                safe.append(String.format("\\u%04x", (int) letter));
            } else {
                safe.append(letter);
            }
        }
        return safe.toString();
    }

    /** The columns that the text takes: none for an accent, and two for an East Asian letter or an emoji. */
    static int width(String text) {
        return text.codePoints().map(Terminal::width).sum();
    }

    /** The text as one word of a POSIX shell. */
    public static String shellWord(String text) {
        return text.matches("[\\w@%+=:,./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** Rows of equally many cells as lines in which the cells, made safe, stand under each other. */
    public static List<String> columns(List<List<String>> rows) {
        List<List<String>> shown = rows.stream()
                .map(row -> row.stream().map(Terminal::safe).toList())
                .toList();
        int[] widths = IntStream.range(0, shown.isEmpty() ? 0 : shown.get(0).size())
                .map(at ->
                        shown.stream().mapToInt(row -> width(row.get(at))).max().orElse(0))
                .toArray();
        return shown.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(at -> padded(row.get(at), widths[at]))
                        .collect(joining("  "))
                        .stripTrailing())
                .toList();
    }

    static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - width(text)));
    }

    static String aligned(String text, int width) {
        return " ".repeat(Math.max(0, width - width(text))) + text;
    }

    private static int width(int point) {
        if (Character.getType(point) == Character.NON_SPACING_MARK) {
            return 0;
        }
        boolean wide = (point >= 0x2E80 && point <= 0xA4CF)
                || (point >= 0xAC00 && point <= 0xD7A3)
                || (point >= 0xFF01 && point <= 0xFF60)
                || point >= 0x1F300;
        return wide ? 2 : 1;
    }
}
