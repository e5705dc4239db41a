package dev.muster.cli.inspect;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Contents;
import dev.muster.formats.importer.Contents.Tally;
import dev.muster.formats.output.CleanCsv;
import dev.muster.formats.output.Terminal;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Prints the report on one file. Everything in it came from the file, so each line is made safe for a terminal. */
final class Inspection {
    private static final int MOST_LISTED = 12;
    private static final int WIDEST_CELL = 70;

    private final PrintWriter out;

    Inspection(PrintWriter out) {
        this.out = out;
    }

    void print(Reading reading, CleanCsv<?> firstRows, Contents contents) {
        String kind = reading.count() == 1 ? reading.kind().replaceFirst("s$", "") : reading.kind();
        out.println(
                Terminal.safe(reading.file() + ": " + reading.count() + " " + kind + " (" + reading.format() + ")"));
        section("Columns taken", Terminal.columns(columns(reading)));
        section(
                "Columns ignored",
                listed(reading.ignored().stream().map(BadInputException::quote).toList(), 4 * MOST_LISTED));
        List<List<String>> rows = firstRows
                .rows()
                .map(row -> row.stream().map(Inspection::shortened).toList())
                .toList();
        section(
                "First rows",
                rows.isEmpty()
                        ? List.of()
                        : Terminal.columns(Stream.concat(Stream.of(firstRows.header()), rows.stream())
                                .toList()));
        List<Tally> skills = contents.skills();
        section(
                "Commonest skills, of " + skills.size(),
                listed(skills.stream().map(Inspection::tally).toList(), MOST_LISTED));
        section(contents.amountName(), List.of(amounts(contents)));
        section(
                "Spellings that look alike",
                contents.lookalikes(MOST_LISTED).stream()
                        .map(pair -> tally(pair.rarer()) + " and " + tally(pair.commoner()) + ": "
                                + (pair.standard()
                                        ? "--vocabulary standard joins them"
                                        : "if they are one skill, --alias "
                                                + Terminal.shellWord(pair.rarer()
                                                                .skill() + "="
                                                        + pair.commoner().skill())))
                        .toList());
        section(
                "Notes",
                reading.notes().stream()
                        .filter(note -> !note.startsWith(Reading.WARNING))
                        .toList());
        List<String> warnings = new ArrayList<>();
        reading.notes().stream()
                .filter(note -> note.startsWith(Reading.WARNING))
                .forEach(note -> warnings.add(note.substring(Reading.WARNING.length())));
        if (reading.kind().equals("experts") && contents.withoutSkills() > 0) {
            warnings.add(contents.withoutSkills() + " of " + contents.size() + " have no skills");
        }
        section("Warnings", warnings);
    }

    /** A line for each field, since a matrix takes its skills from hundreds of columns. */
    private static List<List<String>> columns(Reading reading) {
        return reading.columns().stream()
                .map(Reading.Column::field)
                .distinct()
                .map(field -> {
                    List<Reading.Column> taken = reading.columns().stream()
                            .filter(column -> column.field().equals(field))
                            .toList();
                    List<String> headers =
                            taken.stream().map(column -> quote(column.header())).toList();
                    String from = headers.size() <= 3
                            ? String.join(", ", headers)
                            : headers.size() + " columns, " + headers.get(0) + " to " + headers.get(headers.size() - 1);
                    return List.of(field, from, taken.get(0).how());
                })
                .toList();
    }

    private static String amounts(Contents contents) {
        double[] amounts = contents.amounts();
        if (amounts.length == 0) {
            return "none";
        }
        int middle = amounts.length / 2;
        double median = (amounts[middle] + amounts[amounts.length - 1 - middle]) / 2;
        int without = contents.size() - amounts.length;
        return "from " + Amounts.text(amounts[0]) + " to " + Amounts.text(amounts[amounts.length - 1]) + ", median "
                + Amounts.text(Amounts.clean(median, median))
                + (without == 0 ? "" : "; " + without + " of " + contents.size() + " have none");
    }

    private static String tally(Tally tally) {
        return quote(tally.skill()) + " (" + tally.count() + ")";
    }

    private static List<String> listed(List<String> items, int most) {
        return items.isEmpty()
                ? List.of()
                : List.of(items.stream()
                        .limit(most)
                        .collect(joining(
                                ", ", "", items.size() > most ? " and " + (items.size() - most) + " more" : "")));
    }

    private static String shortened(String cell) {
        return cell.codePointCount(0, cell.length()) <= WIDEST_CELL
                ? cell
                : cell.substring(0, cell.offsetByCodePoints(0, WIDEST_CELL - 1)) + "…";
    }

    private void section(String title, List<String> lines) {
        if (!lines.isEmpty()) {
            out.println();
            out.println(title);
            lines.forEach(line -> out.println("  " + Terminal.safe(line)));
        }
    }
}
