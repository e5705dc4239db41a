package dev.muster.formats.columns;

import dev.muster.formats.table.Cell;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a list that a program wrote into one cell: JSON, Python, NumPy, R or PostgreSQL. */
public final class ListLiteral {
    private final String text;
    private final int end;
    private int at;

    private ListLiteral(String text, int start) {
        this.text = text;
        this.at = start;
        this.end = text.length() - 1;
    }

    /** The items, with a dictionary's as {@code key:value}; null if the text is not such a list. */
    public static @Nullable List<String> parse(String text) {
        if (text.equals("set()")) {
            return List.of();
        }
        int start = opening(text);
        if (start == 0 || text.charAt(text.length() - 1) != "]})".charAt("[{(".indexOf(text.charAt(start - 1)))) {
            return null;
        }
        return new ListLiteral(text, start).items();
    }

    /** Whether the text sets out as a list of quoted items, and so is damaged if it is not one. */
    static boolean isAttempted(String text) {
        int start = opening(text);
        return start > 0 && isQuote(text.charAt(start));
    }

    /** Where the first item starts; 0 if no list opens. */
    private static int opening(String text) {
        int start = text.startsWith("c(") ? 2 : 1;
        if (text.length() <= start) {
            return 0;
        }
        char bracket = text.charAt(start - 1);
        return bracket == '['
                        || bracket == '{'
                        || (bracket == '(' && (isQuote(text.charAt(start)) || text.equals("()")))
                ? start
                : 0;
    }

    private @Nullable List<String> items() {
        List<String> items = new ArrayList<>();
        for (skipGap(); at < end; skipGap()) {
            if (text.charAt(at) == 'u' && isQuote(text.charAt(at + 1))) {
                at++;
            }
            String item = isQuote(text.charAt(at)) ? quoted() : bare();
            if (item == null) {
                return null;
            }
            if (!item.isEmpty()) {
                items.add(item);
            }
        }
        return items;
    }

    private void skipGap() {
        while (at < end && (text.charAt(at) <= ' ' || text.charAt(at) == ',' || text.charAt(at) == ';')) {
            at++;
        }
    }

    private @Nullable String bare() {
        int from = at;
        for (; at < end && text.charAt(at) != ',' && text.charAt(at) != ';'; at++) {
            if ("[]{}".indexOf(text.charAt(at)) >= 0) {
                return null;
            }
        }
        Cell item = new Cell.Text(Cell.trim(text.substring(from, at)));
        return item.isNull() || item.text().equals("nan") ? "" : item.text();
    }

    private @Nullable String quoted() {
        char quote = text.charAt(at++);
        StringBuilder item = new StringBuilder();
        while (at < end && text.charAt(at) != quote) {
            char letter = text.charAt(at++);
            item.append(letter == '\\' && at < end ? escaped() : letter);
        }
        if (at++ >= end) {
            return null;
        }
        if (at < end && text.charAt(at) == ':') {
            String value = bare();
            return value == null ? null : item + value;
        }
        return at < end && text.charAt(at) > ' ' && ",;".indexOf(text.charAt(at)) < 0
                ? null
                : Cell.trim(item.toString());
    }

    private char escaped() {
        char letter = text.charAt(at++);
        int digits = letter == 'u' ? 4 : letter == 'x' ? 2 : 0;
        if (digits > 0
                && at + digits <= end
                && text.substring(at, at + digits).chars().allMatch(HexFormat::isHexDigit)) {
            at += digits;
            return (char) HexFormat.fromHexDigits(text, at - digits, at);
        }
        return letter == 'n' ? '\n' : letter == 't' ? '\t' : letter == 'r' ? '\r' : letter;
    }

    private static boolean isQuote(char letter) {
        return letter == '"' || letter == '\'';
    }
}
