package dev.muster.formats.layouts;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.columns.WrittenLevel;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the marks of a matrix mean: by the option {@code legend}, by a legend in the file, or by custom. */
final class Legend {
    /** As in "1 = No knowledge" or "B: Beginner". */
    private static final Pattern ENTRY = Pattern.compile(
            "(?:^|[,;|\\n]|\\s{2})\\s*+(?:(?:Legend|Key|Scale): *+)?([^\\s=:,;|]{1,2}) *+(?:=|:| [-–] ) *+(\\p{L}[^,;|=\\n]{0,80})");

    private static final Pattern LABEL =
            Pattern.compile("(legend|key|scale|rating scale|levels?|notes?):?", Pattern.CASE_INSENSITIVE);

    private final Map<String, Double> meanings = new LinkedHashMap<>();
    private final Map<String, Double> fromFile = new LinkedHashMap<>();
    private final Set<Long> rows = new HashSet<>();

    Legend(@Nullable String option, Sample sample) {
        sample.rows().forEach(this::learn);
        meanings.putAll(fromFile);
        for (String entry : option == null ? new String[0] : option.split("[,\\n]", -1)) {
            int equals = entry.lastIndexOf('=');
            Double level = equals < 1 ? null : WrittenLevel.level(entry.substring(equals + 1));
            if (level == null) {
                throw new BadInputException(
                        "invalid-value", "legend must be as in Gold=3,Silver=2,o=0, but has " + quote(entry));
            }
            meanings.put(key(entry.substring(0, equals).strip()), level);
        }
    }

    private Legend(Legend other) {
        meanings.putAll(other.meanings);
        fromFile.putAll(other.fromFile);
    }

    /** The same meanings, for a table that the legend's rows are not in. */
    Legend withoutRows() {
        return new Legend(this);
    }

    /** The option that gives each word a level: 0 if it sounds like a no, and otherwise 1. */
    static String option(Collection<String> words) {
        return words.stream()
                .map(word -> word + (WrittenLevel.isNone(word) ? "=0" : "=1"))
                .collect(joining(","));
    }

    /** Whether the option can name the word. */
    static boolean canName(String word) {
        return word.length() <= 30 && word.indexOf(',') < 0 && word.indexOf('\n') < 0;
    }

    /** The level that the cell marks, where 0 is none; null if it is no mark. */
    @Nullable
    Double level(Cell cell) {
        Double meant = meanings.isEmpty() ? null : meanings.get(key(cell.text()));
        if (meant != null) {
            return meant;
        }
        if (cell instanceof Cell.Numeric number) {
            return number.currency() == null && number.value() >= 0 && number.value() <= 100 ? number.value() : null;
        }
        return cell instanceof Cell.Text ? WrittenLevel.mark(cell.text()) : null;
    }

    /** Whether the row is part of the file's legend, and so no person. */
    boolean isIn(Row row) {
        return !rows.isEmpty() && rows.contains(row.ordinal());
    }

    /** What the file's own legend has changed; null if nothing. */
    @Nullable
    String note() {
        return fromFile.isEmpty()
                ? null
                : "by the legend, "
                        + fromFile.entrySet().stream()
                                .map(entry -> quote(entry.getKey()) + " is "
                                        + (entry.getValue() == 0 ? "no" : Amounts.text(entry.getValue())))
                                .collect(joining(", "));
    }

    /** A legend's row has few cells, where a person's has a name and marks. */
    private void learn(Row row) {
        List<String> texts = row.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .map(Cell::text)
                .filter(text -> !LABEL.matcher(text).matches())
                .limit(20)
                .toList();
        if (texts.isEmpty()
                || texts.stream().allMatch(text -> ENTRY.matcher(text).lookingAt())) {
            rows.add(row.ordinal());
            texts.forEach(
                    text -> ENTRY.matcher(text).results().forEach(entry -> learn(entry.group(1), entry.group(2))));
        } else if (isPairs(texts)) {
            rows.add(row.ordinal());
            for (int at = 0; at < texts.size(); at += 2) {
                learn(texts.get(at), texts.get(at + 1));
            }
        }
    }

    /** As in the cells "1", "No knowledge", "2", "Beginner". */
    private static boolean isPairs(List<String> texts) {
        return texts.size() % 2 == 0
                && IntStream.range(0, texts.size() / 2)
                        .allMatch(
                                pair -> texts.get(2 * pair).length() == 1 && meaning(texts.get(2 * pair + 1)) != null);
    }

    /** A number keeps its value, unless it stands for no skill at all. */
    private void learn(String mark, String words) {
        Double level = meaning(words);
        Double customary = WrittenLevel.mark(mark);
        double meant = level != null && (level == 0 || !Character.isDigit(mark.charAt(0)))
                ? level
                : requireNonNullElse(customary, 1.0);
        if (customary == null || customary != meant) {
            fromFile.put(key(mark), meant);
        }
    }

    private static @Nullable Double meaning(String words) {
        if (words.length() < 2 || !Character.isLetter(words.charAt(0))) {
            return null;
        }
        return WrittenLevel.isNone(words) ? Double.valueOf(0) : WrittenLevel.level(words.split("[^\\p{L}]", 2)[0]);
    }

    private static String key(String mark) {
        return mark.toLowerCase(Locale.ROOT);
    }
}
