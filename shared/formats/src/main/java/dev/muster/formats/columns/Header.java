package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.core.pool.Spelling;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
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

    /**
     * Something wrong with the header.
     *
     * @param column where, if in one column
     * @param candidates the headers that could hold the field
     */
    public record Fault(String field, @Nullable String column, String code, String detail, List<String> candidates) {}

    /** Fields that count only on request, and that the command has asked for. */
    private final List<String> expected;

    public Header(Schema schema, Row row, FileOptions options) {
        expected = requireNonNullElse(options.get("expected"), "").lines().toList();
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
        takeParts();
        boolean numbered = options.choice("ids", "rows") != null;
        for (Schema.Column field : schema.fields()) {
            boolean excused =
                    field.name().equals("id") ? numbered : field.name().equals("skills") && hasOtherNeeds();
            if (field.required() && !has(field.name()) && !excused) {
                absent++;
                faults.add(new Fault(field.name(), null, "missing-column", absence(field.name()), List.of()));
            }
        }
    }

    public Schema schema() {
        return schema;
    }

    public Row row() {
        return row;
    }

    public boolean isComplete() {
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

    /** Where the field is. Skills and the parts of a name may take several columns. */
    public int[] columns(String field) {
        return columns.getOrDefault(field, NONE);
    }

    public int column(String field) {
        int[] all = columns(field);
        return all.length == 0 ? -1 : all[0];
    }

    public String name(int column) {
        return row.cell(column).text();
    }

    /** The field that the column holds; null if none. */
    public @Nullable String field(int column) {
        return columns.entrySet().stream()
                .filter(field -> Arrays.stream(field.getValue()).anyMatch(at -> at == column))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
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
                        .mapToObj(column -> "if " + quote(name(column)) + " holds the field " + field.name()
                                + ", take it with " + advice(field.name(), quote(name(column)))))
                .toList();
    }

    public List<Fault> faults() {
        List<Fault> all = new ArrayList<>(faults);
        for (Schema.Column field : schema.fields()) {
            if (field.use() == Schema.Use.GUARDED && !settled.contains(field.name())) {
                free().filter(column -> looksLike(field, keys.get(column)))
                        .limit(3)
                        .forEach(column -> all.add(new Fault(
                                field.name(),
                                name(column),
                                "unknown-field",
                                "this looks like " + field.name()
                                        + ", which would be lost. Rename the column, take it with "
                                        + advice(field.name(), quote(name(column)))
                                        + ", or leave the header empty in that option to ignore it",
                                List.of(name(column)))));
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

    /**
     * A name for every file counts where a file has such a column; a name for one file must be there. Several names
     * come on lines of their own.
     */
    private void takeNamed(Schema.Column field, String named, boolean scoped) {
        if (named.isEmpty()) {
            settled.add(field.name());
            return;
        }
        boolean several = List.of("skills", "id").contains(field.name());
        List<String> names =
                find(free(), named) >= 0 ? List.of(named) : named.lines().toList();
        for (String name : several ? names : names.subList(names.size() - 1, names.size())) {
            int column = find(free(), name);
            if (column >= 0) {
                settled.add(field.name());
                takeLate(field.name(), column);
            } else if (scoped) {
                settled.add(field.name());
                faults.add(new Fault(
                        field.name(),
                        null,
                        "missing-column",
                        "there is no column " + quote(name) + " for " + field.name() + "; the header has " + names(),
                        List.of()));
            }
        }
    }

    /** The column of this header, or else of one that differs only in case and punctuation; -1 if there is none. */
    public int find(String header) {
        int column = find(IntStream.range(0, keys.size()), header);
        return column >= 0
                ? column
                : IntStream.range(0, keys.size())
                        .filter(at -> lastPart(at).equals(Schema.key(header)))
                        .findFirst()
                        .orElse(-1);
    }

    private int find(IntStream among, String header) {
        int[] all = among.toArray();
        String key = Schema.key(header);
        return IntStream.concat(
                        Arrays.stream(all).filter(at -> name(at).equalsIgnoreCase(header.strip())),
                        Arrays.stream(all)
                                .filter(at -> !key.isEmpty() && keys.get(at).equals(key)))
                .findFirst()
                .orElse(-1);
    }

    /** Adds a column to those of a field, once the rows or an option have shown that it belongs there. */
    void takeLate(String field, int column) {
        take(
                field,
                IntStream.concat(Arrays.stream(columns(field)), IntStream.of(column))
                        .distinct()
                        .toArray());
    }

    /** The free column that may hold the level of the skill in this one; -1 if there is none. */
    int levelBeside(int skills) {
        IntStream near = columns("skills").length == 1 ? free() : free().filter(column -> column == skills + 1);
        return has("levels") || settled.contains("levels")
                ? -1
                : near.filter(column -> WrittenLevel.isHeader(keys.get(column)))
                        .findFirst()
                        .orElse(-1);
    }

    /** Whether the field is in columns such as Skill 1 and Skill 2, which each hold one item. */
    boolean isNumbered(String field) {
        return columns(field).length > 1
                && Arrays.stream(columns(field))
                        .anyMatch(column ->
                                NUMBERED_SKILL.matcher(keys.get(column)).matches());
    }

    public String key(int column) {
        return keys.get(column);
    }

    /** The key of the last part of a path into JSON, such as {@code basics.name}. */
    private String lastPart(int column) {
        int dot = row.ordinal() == 0 ? name(column).lastIndexOf('.') : -1;
        return dot < 0 ? "." : Schema.key(name(column).substring(dot + 1));
    }

    /** A field that must be there and has no column of its own may be inside an object, and a name may be in two halves. */
    private void takeParts() {
        for (Schema.Column field : schema.fields()) {
            if (field.required() && !has(field.name()) && !settled.contains(field.name())) {
                free().filter(column -> field.ranks().containsKey(lastPart(column)))
                        .boxed()
                        .min(Comparator.comparing(column -> field.ranks().getOrDefault(lastPart(column), 0)))
                        .ifPresent(column -> take(field.name(), column));
            }
        }
        int first = free().filter(column -> keys.get(column).matches("firstname|givenname|forename|first"))
                .findFirst()
                .orElse(-1);
        int last = free().filter(column -> keys.get(column).matches("lastname|familyname|surname|last"))
                .findFirst()
                .orElse(-1);
        if (first >= 0 && last >= 0 && schema.kind().equals("experts") && !has("id") && !settled.contains("id")) {
            take("id", first, last);
        }
    }

    private void takeBest(Schema.Column field) {
        if (field.use() == Schema.Use.ON_REQUEST && !expected.contains(field.name())) {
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
        if (found.length > 1 && field.name().equals("skills")) {
            take(field.name(), found);
            return;
        }
        if (found.length > 1) {
            faults.add(new Fault(
                    field.name(),
                    name(found[1]),
                    "ambiguous-column",
                    "both this column and " + quote(name(found[0])) + " could hold " + field.name()
                            + (name(found[0]).equalsIgnoreCase(name(found[1]))
                                    ? "; rename one"
                                    : "; choose with " + advice(field.name(), quote(name(found[0])))),
                    Arrays.stream(found).mapToObj(this::name).toList()));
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

    /** The columns that hold no field. */
    public IntStream free() {
        return IntStream.range(0, keys.size()).filter(column -> !taken.get(column));
    }

    private long namedCount() {
        return keys.stream().filter(key -> !key.isEmpty()).count();
    }

    String names() {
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
