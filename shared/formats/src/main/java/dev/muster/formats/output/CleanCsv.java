package dev.muster.formats.output;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.formats.fields.Field;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.Schema;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Experts or tasks as the plainest CSV that reads back as the same. Cells are made from the fields' JSON, so a new field
 * needs nothing here. A column is written only if some row uses it.
 */
public final class CleanCsv<T> {
    private static final ObjectMapper TREES = new ObjectMapper();
    private static final String SKILLS = "skills";
    private static final String LEVELS = "levels";
    private static final String ATTRIBUTES = "attributes";

    /** An item that could be taken for several, for one with a level, for a list or for no value. */
    private static final Pattern AWKWARD =
            Pattern.compile("[;|,:=()\\[\\]{}\"\\p{Cntrl}]|^(?:NULL|null|None|NA|<NA>|\\\\N)$|^[-+@#']");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\"\\p{Cntrl}]");

    private final FieldSet<T, ?> fields;
    private final Supplier<Stream<T>> items;
    private final List<Field<T, ?, ?>> columns = new ArrayList<>();
    private final Set<String> attributes = new LinkedHashSet<>();

    /** The list columns that are written as JSON throughout, since a column has one form. */
    private final Set<String> asJson = new HashSet<>();

    /** Goes through the items once here, and once more for the rows. */
    public CleanCsv(FieldSet<T, ?> fields, Supplier<Stream<T>> items) {
        this.fields = fields;
        this.items = items;
        Set<String> used = new HashSet<>();
        items.get()
                .map(this::tree)
                .forEach(item -> item.properties().forEach(field -> {
                    JsonNode value = field.getValue();
                    used.add(field.getKey());
                    if (field.getKey().equals(ATTRIBUTES)) {
                        value.fieldNames().forEachRemaining(attributes::add);
                    } else if (value.isArray() && value.valueStream().anyMatch(CleanCsv::isAwkward)) {
                        asJson.add(field.getKey());
                    }
                }));
        fields.fields().stream()
                .filter(field -> field.isInitial() || used.contains(field.name()))
                .filter(field ->
                        !field.name().equals(ATTRIBUTES) && !(field.name().equals(LEVELS) && hasLevelsInSkills()))
                .forEach(columns::add);
    }

    public List<String> header() {
        return Stream.concat(columns.stream().map(Field::name), attributes.stream())
                .toList();
    }

    public Stream<List<String>> rows() {
        return items.get()
                .map(this::tree)
                .map(item -> Stream.concat(
                                columns.stream()
                                        .map(column -> column.name().equals(SKILLS) && hasLevelsInSkills()
                                                ? skills(item)
                                                : cell(item.path(column.name()), asJson.contains(column.name()))),
                                attributes.stream()
                                        .map(name -> cell(item.path(ATTRIBUTES).path(name), true)))
                        .toList());
    }

    public void write(PrintWriter out) {
        Stream.concat(Stream.of(header()), rows())
                .forEach(row -> out.print(row.stream().map(CleanCsv::quoted).collect(joining(",", "", "\n"))));
        out.flush();
    }

    /** The flags without which a reader would ignore some of the columns; empty if there are none. */
    public String flagsToReadBack() {
        Stream<String> named = columns.stream()
                .filter(field -> field.column().use() == Schema.Use.ON_REQUEST)
                .map(field -> "--column " + field.name() + "=" + field.name());
        return Stream.concat(
                        named,
                        attributes.isEmpty()
                                ? Stream.empty()
                                : Stream.of("--attributes " + Terminal.shellWord(String.join(",", attributes))))
                .collect(joining(" "));
    }

    /** A task's levels are a constraint, and so have a column that must be asked for. */
    private boolean hasLevelsInSkills() {
        return fields.names().contains(ATTRIBUTES);
    }

    private String skills(JsonNode expert) {
        JsonNode levels = expert.path(LEVELS);
        List<String> skills =
                expert.path(SKILLS).valueStream().map(JsonNode::asText).toList();
        if (!asJson.contains(SKILLS)) {
            return skills.stream()
                    .map(skill -> levels.has(skill) ? skill + ":" + levels.get(skill) : skill)
                    .collect(joining(";"));
        }
        if (levels.isEmpty()) {
            return expert.path(SKILLS).toString();
        }
        ObjectNode bySkill = TREES.createObjectNode();
        skills.forEach(skill -> bySkill.set(skill, levels.has(skill) ? levels.get(skill) : bySkill.numberNode(1)));
        return bySkill.toString();
    }

    private static String cell(JsonNode value, boolean listsAsJson) {
        if (value.isArray() && !listsAsJson) {
            return value.valueStream().map(JsonNode::asText).collect(joining(";"));
        }
        return value.isContainerNode() ? value.toString() : value.asText();
    }

    private static boolean isAwkward(JsonNode item) {
        return !item.isTextual() || AWKWARD.matcher(item.asText()).find();
    }

    /** Text that a spreadsheet would run is written as a formula that gives that text, which the reader unwraps. */
    private static String quoted(String cell) {
        if (!cell.isEmpty() && JobCsv.isFormula(cell) && !cell.matches("-[\\d.]+")) {
            return cell.contains("\"") ? JobCsv.text(cell) : "\"=\"\"" + cell + "\"\"\"";
        }
        return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    private JsonNode tree(T item) {
        try {
            return TREES.readTree(Json.bytes(out -> fields.write(out, item)));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
