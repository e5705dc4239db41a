package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.muster.formats.json.Json;
import dev.muster.formats.table.Source;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Saves a table in one of the many ways that people do, chosen at random. */
final class Saver {
    private static final Map<String, List<String>> HEADERS = Map.of(
            "id", List.of("id", "ID", "Name", " Id "),
            "skills", List.of("skills", "Skills", "skill", "Skill Set"),
            "cost", List.of("cost", "COST", "Price"),
            "a", List.of("a", "source", "Expert 1"),
            "b", List.of("b", "target", "Expert 2"),
            "budget", List.of("budget", "Budget (EUR)", "max_cost"),
            "maxSize", List.of("maxSize", "max_size", "Max Size"));

    private final Random random;
    private final String format;
    private final String lists;
    private final String money;

    Saver(Random random) {
        this.random = random;
        format = pick(List.of("csv", "csv", "csv", "xlsx", "json", "jsonl"));
        lists = pick(List.of(";", "; ", "|", "\n", "json", "python", "rows"));
        money = pick(List.of("%.2f", "€%,.2f", "de %,.2f €", "de %.2f", "fr %,.2f EUR"));
    }

    /** The first row is the header. A cell is text, a list of skills, an amount or null. */
    Source save(List<List<Object>> table) {
        List<List<Object>> rows = new ArrayList<>();
        int skills = table.get(0).indexOf("skills");
        for (List<Object> row : table.subList(1, table.size())) {
            for (Object skill : skills >= 0 && lists.equals("rows") ? (List<?>) row.get(skills) : List.of("")) {
                rows.add(new ArrayList<>(row));
                if (!skill.equals("")) {
                    rows.get(rows.size() - 1).set(skills, skill);
                }
            }
        }
        List<Integer> order = new ArrayList<>(
                IntStream.rangeClosed(0, table.get(0).size()).boxed().toList());
        Collections.shuffle(order, random);
        List<List<String>> cells = new ArrayList<>();
        cells.add(order.stream()
                .map(at -> at == table.get(0).size()
                        ? "Notes"
                        : pick(HEADERS.get(table.get(0).get(at).toString())))
                .toList());
        for (List<Object> row : rows) {
            cells.add(order.stream()
                    .map(at -> at == row.size() ? pick(List.of("", "said \"yes\";\nmaybe, later")) : text(row.get(at)))
                    .toList());
        }
        return Source.of(
                format + " " + lists + " " + money,
                switch (format) {
                    case "csv" -> csv(decorated(cells));
                    case "xlsx" -> Workbooks.of(Workbooks.rows(decorated(cells)));
                    default -> json(cells);
                });
    }

    /** Saves cells that are already text, in a random format, encoding and layout. */
    Source saveTexts(List<List<String>> rows) {
        return Source.of(
                format, format.equals("xlsx") ? Workbooks.of(Workbooks.rows(decorated(rows))) : csv(decorated(rows)));
    }

    private String text(Object cell) {
        if (cell instanceof List<?> items) {
            Stream<String> skills = items.stream().map(Object::toString);
            return switch (lists) {
                case "json" -> skills.collect(joining("\", \"", "[\"", "\"]"));
                case "python" -> skills.collect(joining("', '", "['", "']"));
                default -> skills.collect(joining(lists));
            };
        }
        if (cell instanceof Double amount) {
            Locale locale =
                    money.startsWith("de") ? Locale.GERMANY : money.startsWith("fr") ? Locale.FRANCE : Locale.US;
            return String.format(locale, money.replaceFirst("^\\w\\w ", ""), amount)
                    .replace('\u202F', '\u00A0');
        }
        return Objects.toString(cell, "");
    }

    private List<List<String>> decorated(List<List<String>> cells) {
        List<List<String>> rows = new ArrayList<>(pick(List.of(
                List.of(), List.of(List.of("Skills"), List.<String>of()), List.of(List.of("Roster, May; final")))));
        int spare = random.nextInt(3);
        for (List<String> row : cells) {
            rows.add(Stream.concat(row.stream(), Collections.nCopies(spare, "").stream())
                    .toList());
            if (random.nextInt(8) == 0) {
                rows.add(Collections.nCopies(random.nextInt(4), ""));
            }
        }
        return rows;
    }

    private byte[] csv(List<List<String>> rows) {
        String delimiter = pick(List.of(",", ";", "\t"));
        String end = pick(List.of("\n", "\r\n", "\r"));
        boolean quoteAll = random.nextBoolean();
        String text = (random.nextInt(4) == 0 ? "sep=" + delimiter + end : "")
                + rows.stream()
                        .map(row -> row.stream()
                                .map(cell -> quoteAll
                                                || cell.contains(delimiter)
                                                || cell.contains("\n")
                                                || cell.contains("\"")
                                        ? '"' + cell.replace("\"", "\"\"") + '"'
                                        : cell)
                                .collect(joining(delimiter)))
                        .collect(joining(end, "", pick(List.of("", end))));
        String charset = pick(List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"));
        return ((charset.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "") + text)
                .getBytes(Charset.forName(charset));
    }

    private byte[] json(List<List<String>> rows) {
        Stream<String> records = rows.stream()
                .skip(1)
                .map(row -> Json.text(out -> {
                    out.writeStartObject();
                    for (int at = 0; at < row.size(); at++) {
                        if (row.get(at).startsWith("[\"") || row.get(at).matches("[1-9][\\d.]*")) {
                            out.writeFieldName(rows.get(0).get(at));
                            out.writeRawValue(row.get(at));
                        } else if (!row.get(at).isEmpty()) {
                            out.writeStringField(rows.get(0).get(at), row.get(at));
                        }
                    }
                    out.writeEndObject();
                }));
        return (format.equals("json") ? records.collect(joining(",\n", "[", "]")) : records.collect(joining("\n")))
                .getBytes(UTF_8);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
