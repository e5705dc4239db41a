package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A column of lists. One separator holds for all its cells, so the others can be part of a name. */
public final class ListColumn {
    /** From the least to the most likely to be part of a name. */
    private static final String SEPARATORS = ";|\n,";

    private static final int COMMA = SEPARATORS.indexOf(',');
    private static final String ANY = "any";
    private static final int MOST_EXAMPLES = 10_000;

    private final Records records;
    private final String field;
    private final Predicate<String> isKnownName;
    private final boolean ofSkills;

    /** By separator, how many cells have it and none before it in {@link #SEPARATORS}. */
    private final long[] cells = new long[SEPARATORS.length()];

    /** The different cells whose only separator is a comma, as one name may come many times. */
    private final Set<Integer> commaCells = new HashSet<>();

    private final Row[] firstRows = new Row[SEPARATORS.length()];
    private boolean sawLiteral;
    private String separator;

    /** @param isKnownName whether a text is, as a whole, a skill or an id in the pool */
    public ListColumn(Records records, String field, boolean ofSkills, Predicate<String> isKnownName) {
        this.records = records;
        this.field = field;
        this.ofSkills = ofSkills;
        this.isKnownName = isKnownName;
        this.separator = ";";
    }

    public void survey(Row row) {
        for (int column : records.header().columns(field)) {
            Cell cell = row.cell(column);
            if (cell instanceof Cell.Items
                    || cell instanceof Cell.Entries
                    || cell instanceof Cell.Pairs
                    || (cell instanceof Cell.Text && ListLiteral.parse(cell.text()) != null)) {
                sawLiteral = true;
            } else if (cell instanceof Cell.Text) {
                survey(row, cell.text());
            }
        }
    }

    private void survey(Row row, String text) {
        for (int kind = 0; kind < SEPARATORS.length(); kind++) {
            if (next(text, SEPARATORS.charAt(kind), 0) >= 0) {
                if (kind == 0 || !isKnownName.test(text)) {
                    firstRows[kind] = cells[kind]++ == 0 ? row : firstRows[kind];
                    if (kind == COMMA && commaCells.size() < MOST_EXAMPLES) {
                        commaCells.add(text.hashCode());
                    }
                }
                return;
            }
        }
    }

    /** Whether some cell is surely a list, which a comma alone does not show. */
    public boolean holdsLists() {
        String option = option();
        if (option != null) {
            int kind = SEPARATORS.indexOf(option);
            return !option.isEmpty() && (sawLiteral || kind < 0 || cells[kind] > 0);
        }
        return sawLiteral || strongest() < COMMA || records.header().columns(field).length > 1;
    }

    /** How many different cells would be lists if commas separate. */
    public long commaLists() {
        return option() != null ? 0 : commaCells.size() < MOST_EXAMPLES ? commaCells.size() : cells[COMMA];
    }

    /** Ends the survey. If {@code single}, each cell is one name. */
    public void decide(boolean single) {
        String option = option();
        int kind = strongest();
        if (single || option != null) {
            separator = single || option == null ? "" : option;
        } else if (kind == COMMA && (sawLiteral || records.header().isNumbered(field)) && commaCells.size() < 3) {
            separator = ";";
        } else if (kind < SEPARATORS.length()) {
            separator = SEPARATORS.substring(kind, kind + 1);
            checkRivals(kind);
        }
        if (separator.equals(" ") || (kind < SEPARATORS.length() && !separator.isEmpty())) {
            records.explain(field, "split at " + (separator.equals(ANY) ? "any separator" : name(separator.charAt(0))));
        }
    }

    /** Ends the survey of a column that has no other separator. */
    void splitAtSpaces() {
        separator = " ";
        records.explain(field, "split at spaces, as the pool has the words");
    }

    /** A few cells with another separator are names. Many are a sign that the chosen one is the stray. */
    private void checkRivals(int chosen) {
        for (int kind = chosen + 1; kind < SEPARATORS.length(); kind++) {
            long rivals = kind == COMMA ? commaLists() : cells[kind];
            if (rivals == 0) {
                continue;
            }
            String sign = name(SEPARATORS.charAt(kind));
            if (rivals > (kind == COMMA ? 2 * cells[chosen] + 1 : cells[chosen] / 2)) {
                records.problem(
                        firstRows[kind],
                        records.header().column(field),
                        Settleable.by(
                                new BadInputException(
                                        "ambiguous-separator",
                                        quote(records.cell(firstRows[kind], field)
                                                        .text()) + " has " + sign + " where row "
                                                + firstRows[chosen].number() + " has " + name(SEPARATORS.charAt(chosen))
                                                + "; use one throughout, or say which separates with "
                                                + FileOptions.advice("separator", "CHAR")),
                                "separator",
                                ANY));
            } else {
                records.note(sign + " in " + field + " is part of a name, as in row " + firstRows[kind].number());
            }
        }
    }

    /** The row's items; none if its cell is empty or refused. */
    public List<String> items(Row row) {
        List<String> items = new ArrayList<>();
        for (int column : records.header().columns(field)) {
            addItems(row, column, items);
        }
        return items;
    }

    void addItems(Row row, int column, List<String> items) {
        records.take(row, column, cell -> addItems(cell, items));
    }

    private boolean addItems(Cell cell, List<String> items) {
        if (cell instanceof Cell.Pairs) {
            throw Records.invalid(cell, "is an object, not a list");
        }
        if (cell instanceof Cell.Entries named) {
            named.entries()
                    .forEach(entry -> (entry.name().isEmpty() ? entry.keywords() : List.of(entry.name()))
                            .forEach(item -> add(item, items)));
            return true;
        }
        String text = cell instanceof Cell.Items ? "" : cell.text();
        List<String> listed = cell instanceof Cell.Items list ? list.items() : ListLiteral.parse(text);
        if (listed != null) {
            listed.forEach(item -> add(item, items));
        } else if (ListLiteral.isAttempted(text) && !separator.isEmpty()) {
            throw Records.invalid(cell, "starts as a list, but a quote or bracket is missing");
        } else if (cell.isNull()
                && (!field.equals("skills") || text.equals("NULL") || text.equals("\\N"))
                && !isKnownName.test(text)) {
            return false;
        } else if (separator.isEmpty() || (!separator.equals(";") && isKnownName.test(text))) {
            add(text, items);
        } else {
            int from = 0;
            for (int to; (to = next(text, from)) >= 0; from = to + 1) {
                add(text.substring(from, to), items);
            }
            add(text.substring(from), items);
        }
        return true;
    }

    private void add(String raw, List<String> items) {
        String item = Cell.trim(raw);
        if (item.isEmpty()) {
            return;
        }
        int most = ofSkills ? records.limits().skills() : records.limits().experts();
        if (items.size() == most) {
            throw Limits.exceeded("the length of the list", ofSkills ? "skills" : "experts", most);
        }
        item = records.text(item);
        items.add(ofSkills || isKnownName.test(item) ? item : Cell.withoutPointZero(item));
    }

    private int next(String text, int from) {
        if (!separator.equals(ANY)) {
            return next(text, separator.charAt(0), from);
        }
        for (int at = from, depth = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            depth += letter == '(' ? 1 : letter == ')' && depth > 0 ? -1 : 0;
            if (SEPARATORS.indexOf(letter) >= 0 && (letter != ',' || depth == 0)) {
                return at;
            }
        }
        return -1;
    }

    /** The next separator. A comma in brackets, as in "Office (Word, Excel)", is none. */
    private static int next(String text, char separator, int from) {
        if (separator != ',' && separator != '\n') {
            return text.indexOf(separator, from);
        }
        int firstInside = -1;
        boolean inside = false;
        for (int at = from; at < text.length(); at++) {
            char letter = text.charAt(at) == '\r' ? '\n' : text.charAt(at);
            if (letter == separator && !(inside && separator == ',')) {
                return at;
            }
            if (letter == '(' && inside && firstInside >= 0) {
                break;
            }
            inside = letter == '(' || (inside && letter != ')');
            firstInside = !inside ? -1 : letter == separator && firstInside < 0 ? at : firstInside;
        }
        return firstInside;
    }

    private int strongest() {
        int kind = 0;
        while (kind < cells.length && cells[kind] == 0) {
            kind++;
        }
        return kind;
    }

    /** Empty for {@code none}. */
    private @Nullable String option() {
        String option = records.option("separator");
        String sign = option == null ? null : option.equals("none") ? "" : FileOptions.sign(option);
        if (sign != null && sign.length() > 1 && !sign.equals(ANY)) {
            throw new BadInputException(
                    "invalid-value", "separator must be one character, any or none, but is " + quote(sign));
        }
        return sign;
    }

    private static String name(char separator) {
        return separator == '\n' ? "line breaks" : quote(String.valueOf(separator));
    }
}
