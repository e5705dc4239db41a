package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.pool.Spelling;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One row, read as the header of a kind of file: which column holds which field, and what stands in the way. */
public final class Header {
    private static final Pattern NUMBERED_SKILL = Pattern.compile("skills?\\d{1,4}");
    private static final int[] NONE = {};

    private final Schema schema;
    private final Row row;
    private final List<String> keys;
    private final Map<String, int[]> columns = new LinkedHashMap<>();
    private final Set<String> settled = new HashSet<>();
    private final BitSet taken = new BitSet();
    private final List<Fault> faults = new ArrayList<>();
    private int absent;
    private int recognised;

    /** Something wrong with the header, in the named column if there is one. */
    record Fault(@Nullable String column, String code, String detail) {}

    Header(Schema schema, Row row, FileOptions options) {
        this.schema = schema;
        this.row = row;
        keys = row.cells().stream()
                .map(cell -> cell.isEmpty() ? "" : Schema.key(cell.text()))
                .toList();
        for (Schema.Column field : schema.fields()) {
            String named = options.get("column." + field.name());
            if (named != null) {
                takeNamed(field, named, options.isScoped("column." + field.name()));
            }
        }
        schema.fields().stream()
                .filter(field -> !settled.contains(field.name()))
                .forEach(this::takeBest);
        recognised = columns.size();
        takeIndexAsId();
        for (Schema.Column field : schema.fields()) {
            if (field.required() && !has(field.name()) && !(field.name().equals("skills") && hasOtherNeeds())) {
                absent++;
                fault(null, "missing-column", absence(field.name()));
            }
        }
    }

    Schema schema() {
        return schema;
    }

    public Row row() {
        return row;
    }

    boolean isComplete() {
        return absent == 0;
    }

    /** Whether it names too many fields to be a title. */
    boolean isBeyondDoubt() {
        return isComplete() && recognised > 1 && namedCount() > 2;
    }

    /** Whether this is likelier than the other to be the header. A title rarely names as many fields. */
    boolean beats(Header other) {
        if (isComplete() != other.isComplete()) {
            return isComplete();
        }
        if (recognised != other.recognised) {
            return recognised > other.recognised;
        }
        boolean sameLine = row.number() == other.row.number();
        return (sameLine && keys.size() > other.keys.size()) || (other.namedCount() < 2 && namedCount() > 1);
    }

    public boolean has(String field) {
        return columns.containsKey(field);
    }

    /** Where the field is. Only skills may take several columns. */
    int[] columns(String field) {
        return columns.getOrDefault(field, NONE);
    }

    public int column(String field) {
        int[] all = columns(field);
        return all.length == 0 ? -1 : all[0];
    }

    public String name(int column) {
        return row.cell(column).text();
    }

    /** The column after the last that has a name. */
    int namedWidth() {
        int width = keys.size();
        while (width > 0 && row.cell(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** Says that the field has no column, and how to name one. */
    public String absence(String field) {
        return "no column holds " + field + "; the header has " + names() + ". Name it with " + advice(field, "HEADER");
    }

    List<String> ignored() {
        return free().filter(column -> !row.cell(column).isEmpty())
                .mapToObj(this::name)
                .toList();
    }

    /** How to take each column that looks like a field which counts only on request. */
    List<String> suggestions() {
        return schema.fields().stream()
                .filter(field ->
                        field.use() == Schema.Use.ON_REQUEST && !has(field.name()) && !settled.contains(field.name()))
                .flatMap(field -> free().filter(column -> field.ranks().containsKey(keys.get(column)))
                        .limit(1)
                        .mapToObj(column -> "if " + quote(name(column)) + " holds " + field.name() + ", take it with "
                                + advice(field.name(), quote(name(column)))))
                .toList();
    }

    List<Fault> faults() {
        List<Fault> all = new ArrayList<>(faults);
        for (Schema.Column field : schema.fields()) {
            if (field.use() == Schema.Use.GUARDED && !settled.contains(field.name())) {
                free().filter(column -> looksLike(field, keys.get(column)))
                        .limit(3)
                        .forEach(column -> all.add(new Fault(
                                name(column),
                                "unknown-field",
                                "this looks like " + field.name()
                                        + ", which would be lost. Rename the column, take it with "
                                        + advice(field.name(), quote(name(column)))
                                        + ", or leave the header empty in that option to ignore it")));
            }
        }
        return all;
    }

    private boolean looksLike(Schema.Column field, String key) {
        String name = field.name().toLowerCase(Locale.ROOT);
        if (has(field.name())) {
            return !field.ranks().containsKey(key) && Spelling.nearest(key, List.of(name)) != null;
        }
        boolean qualified = key.endsWith(name) || (key.startsWith(name) && key.length() <= name.length() + 3);
        return qualified
                || (!key.equals("height") && Spelling.nearest(key, field.ranks().keySet()) != null);
    }

    /** A name for every file counts where a file has such a column; a name for one file must be there. */
    private void takeNamed(Schema.Column field, String named, boolean scoped) {
        int column = free().filter(at -> name(at).equalsIgnoreCase(named.strip()))
                .findFirst()
                .orElseGet(() -> free().filter(
                                at -> !keys.get(at).isEmpty() && keys.get(at).equals(Schema.key(named)))
                        .findFirst()
                        .orElse(-1));
        if (named.isEmpty()) {
            settled.add(field.name());
        } else if (column >= 0) {
            settled.add(field.name());
            take(field.name(), column);
        } else if (scoped) {
            settled.add(field.name());
            fault(
                    null,
                    "missing-column",
                    "there is no column " + quote(named) + " for " + field.name() + "; the header has " + names());
        }
    }

    private void takeBest(Schema.Column field) {
        if (field.use() == Schema.Use.ON_REQUEST) {
            // Only JSON's keys come before the first row.
            free().filter(column -> row.ordinal() == 0 && name(column).equals(field.name()))
                    .findFirst()
                    .ifPresent(column -> take(field.name(), column));
            return;
        }
        int best = free().map(column -> field.ranks().getOrDefault(keys.get(column), Integer.MAX_VALUE))
                .min()
                .orElse(Integer.MAX_VALUE);
        int[] found = free().filter(column -> Objects.equals(field.ranks().get(keys.get(column)), best))
                .toArray();
        if (field.name().equals("skills")) {
            int[] numbered = free().filter(
                            column -> NUMBERED_SKILL.matcher(keys.get(column)).matches())
                    .toArray();
            if (numbered.length > 0) {
                take(
                        field.name(),
                        best > 1
                                ? numbered
                                : IntStream.concat(Arrays.stream(found), Arrays.stream(numbered))
                                        .toArray());
                return;
            }
        }
        if (found.length > 1) {
            fault(
                    name(found[1]),
                    "ambiguous-column",
                    "both this column and " + quote(name(found[0])) + " could hold " + field.name()
                            + (name(found[0]).equalsIgnoreCase(name(found[1]))
                                    ? "; rename one"
                                    : "; choose with " + advice(field.name(), quote(name(found[0])))));
        }
        if (found.length > 0) {
            take(field.name(), found[0]);
        }
    }

    /** pandas and R write their index first, with no name. */
    private void takeIndexAsId() {
        boolean wanted = has("skills") && !has("id") && !settled.contains("id");
        if (wanted
                && !taken.get(0)
                && (name(0).isEmpty() || keys.get(0).equals("unnamed0"))
                && keys.size() > 1
                && !keys.get(1).isEmpty()) {
            take("id", 0);
        }
    }

    private void take(String field, int... at) {
        columns.put(field, at);
        Arrays.stream(at).forEach(taken::set);
    }

    /** Whether the file says in another way what its tasks need, or its experts have. */
    private boolean hasOtherNeeds() {
        return has("levels") || has("roles") || has("rules");
    }

    private IntStream free() {
        return IntStream.range(0, keys.size()).filter(column -> !taken.get(column));
    }

    private long namedCount() {
        return keys.stream().filter(key -> !key.isEmpty()).count();
    }

    private void fault(@Nullable String column, String code, String detail) {
        faults.add(new Fault(column, code, detail));
    }

    private String names() {
        String names = row.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .limit(20)
                .map(cell -> quote(cell.text()))
                .collect(joining(", "));
        return names.isEmpty() ? "no names" : names;
    }

    private static String advice(String field, String header) {
        return "--column " + field + "=" + header + " (over HTTP, column." + field + "=…)";
    }
}
