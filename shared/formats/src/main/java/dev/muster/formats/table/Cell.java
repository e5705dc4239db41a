package dev.muster.formats.table;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One value of a table, with as much of a type as its format gives it. */
public sealed interface Cell {

    /** The value as its owner sees it. */
    String text();

    /** Text, which a column may still read as a number or a list. */
    record Text(String text) implements Cell {
        public static final Cell EMPTY = new Text("");
    }

    /** A number from JSON or a workbook, where a cell's format may show a currency. */
    record Numeric(String text, double value, @Nullable String currency) implements Cell {}

    /** A list from JSON. */
    record Items(List<String> items) implements Cell {
        @Override
        public String text() {
            return String.join(";", items);
        }
    }

    /** An object from JSON, as items of the form {@code name:value}. */
    record Pairs(List<String> items) implements Cell {
        @Override
        public String text() {
            return String.join(";", items);
        }
    }

    /**
     * Names that each come with more, from a list of objects in JSON or from a row of a matrix.
     *
     * @param unread the keys of the objects that are not among an entry's parts
     */
    record Entries(List<Entry> entries, Set<String> unread) implements Cell {
        @Override
        public String text() {
            return entries.stream().map(Entry::name).collect(joining(";"));
        }
    }

    /**
     * One of {@link Entries}.
     *
     * @param name empty for a group that is only a heading of its keywords
     * @param level as it is written; empty if there is none
     */
    record Entry(String name, String level, List<String> keywords) {}

    /** Something that no column can take, which matters only if its column is taken. */
    record Unusable(String text, String why) implements Cell {}

    /** Trims what cannot be seen, and unwraps the {@code ="007"} with which exports protect text from Excel. */
    static Cell of(String raw) {
        String text = trim(raw);
        if (text.isEmpty()) {
            return Text.EMPTY;
        }
        if (text.length() > 2 && text.startsWith("=\"") && text.indexOf('"', 2) == text.length() - 1) {
            return new Text(trim(text.substring(2, text.length() - 1)));
        }
        if (text.charAt(0) == '#'
                && List.of("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!")
                        .contains(text)) {
            return new Unusable(text, "is a spreadsheet's error");
        }
        return new Text(text);
    }

    static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isInvisible(text.charAt(from))) {
            from++;
        }
        while (from < to && isInvisible(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** pandas writes 1001.0 for the id 1001 in any column that has an empty cell. */
    static String withoutPointZero(String id) {
        int digits = id.length() - 2;
        boolean whole = digits > 0 && id.endsWith(".0");
        for (int at = 0; whole && at < digits; at++) {
            whole = id.charAt(at) >= '0' && id.charAt(at) <= '9';
        }
        return whole ? id.substring(0, digits) : id;
    }

    private static boolean isInvisible(char letter) {
        return letter <= ' '
                || (letter >= 0x85
                        && (letter == 0x85
                                || Character.isSpaceChar(letter)
                                || Character.getType(letter) == Character.FORMAT));
    }

    default boolean isEmpty() {
        if (this instanceof Entries named) {
            return named.entries().isEmpty();
        }
        return this instanceof Items list ? list.items().isEmpty() : text().isEmpty();
    }

    /** Whether it is empty, or says so in the way of a database, Python or R. */
    default boolean isNull() {
        return isEmpty()
                || (this instanceof Text
                        && switch (text()) {
                            case "NULL", "null", "\\N", "None", "NA", "<NA>" -> true;
                            default -> false;
                        });
    }
}
