package dev.muster.formats.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Result;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Job;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Jobs as CSV rows that a spreadsheet opens safely. */
public final class JobCsv {
    /** The header row, after the byte-order mark without which Excel garbles accents. */
    public static final String HEADER =
            "\uFEFFtaskId,status,team,value,cost,coverage,covered,missing,optimal,bound,solver,poolVersion,solveMs,reason,id\r\n";

    /** The header of rows that are {@link #withSeats}. */
    public static final String SEATS_HEADER = HEADER.stripTrailing() + ",seats,openSeats,penalty,unstaffed\r\n";

    /** Has no quote or operator, so nothing can break out of the text that it is put in. */
    private static final Pattern CONVERTED = Pattern.compile(
            "(?i)true|false|(?![1-9]\\d{0,10}$)(\\.?\\d|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[ -]?\\d)[\\w.,:/% -]{0,60}");

    private JobCsv() {}

    /** One row, with its line end. Lists are joined by semicolons. */
    public static String row(Job job) {
        return row(job, JobCsv::text);
    }

    /**
     * As {@link #row}, but an id that a spreadsheet would turn into a number or a date is written {@code ="007"}, the one
     * form that Excel and LibreOffice both leave alone. Programs should read the plain rows.
     */
    public static String spreadsheetRow(Job job) {
        return row(job, JobCsv::spreadsheetId);
    }

    static String spreadsheetId(String id) {
        return CONVERTED.matcher(id).matches() ? "\"=\"\"" + id + "\"\"\"" : text(id);
    }

    /** A header or a row with one more cell. */
    public static String withCell(String row, String cell) {
        return row.substring(0, row.length() - 2) + "," + cell + "\r\n";
    }

    /** The job's row with four more cells, for tasks that have roles or preferences, or are optional. */
    public static String withSeats(String row, Job job) {
        Team team = job.result().team();
        StringJoiner cells = new StringJoiner(",", row.substring(0, row.length() - 2) + ",", "\r\n");
        if (team == null) {
            cells.add(",,");
        } else {
            cells.add(text(list(team.seats().stream()
                            .map(seat -> seat.role() + ":" + seat.expert())
                            .toList())))
                    .add(text(list(team.openSeats().entrySet().stream()
                            .map(open -> open.getKey() + ":" + open.getValue())
                            .toList())))
                    .add(number(team.penalty()));
        }
        return cells.add(Boolean.toString(job.result().unstaffed())).toString();
    }

    private static String row(Job job, UnaryOperator<String> ids) {
        Result result = job.result();
        Team team = result.team();
        StringJoiner row = new StringJoiner(",", "", "\r\n");
        row.add(ids.apply(result.taskId())).add(result.status().toString());
        if (team == null) {
            row.add(",,,,,");
        } else {
            row.add(ids.apply(list(team.members())))
                    .add(number(team.value()))
                    .add(number(team.cost()))
                    .add(number(team.coverage()));
            row.add(text(list(team.covered()))).add(text(list(team.missing())));
        }
        return row.add(Boolean.toString(result.optimal()))
                .add(number(result.bound()))
                .add(result.solver().toString())
                .add(Objects.toString(job.poolVersion(), ""))
                .add(number(result.solveMs()))
                .add(text(requireNonNullElse(result.reason(), "")))
                .add(text(job.id()))
                .toString();
    }

    /** A user's text as one cell. What a spreadsheet would run as a formula gets an apostrophe in front. */
    public static String text(String text) {
        if (text.isEmpty()) {
            return text;
        }
        return '"' + (isFormula(text) ? "'" : "") + text.replace("\"", "\"\"") + '"';
    }

    static boolean isFormula(String text) {
        String visible = text.stripLeading();
        return Character.isISOControl(text.charAt(0))
                || (!visible.isEmpty() && "=+-@＝＋－＠".indexOf(visible.charAt(0)) >= 0);
    }

    /** Each item is guarded, as a spreadsheet that splits at semicolons makes a cell of each. */
    static String list(List<String> items) {
        return items.stream().map(JobCsv::item).collect(joining(";"));
    }

    /** An item that holds a semicolon is quoted inside the cell, as a cell that holds a comma is inside the row. */
    private static String item(String item) {
        if (item.indexOf(';') >= 0 || item.startsWith("\"")) {
            String guarded =
                    Arrays.stream(item.split(";", -1)).map(JobCsv::guarded).collect(joining(";"));
            return '"' + guarded.replace("\"", "\"\"") + '"';
        }
        return guarded(item);
    }

    private static String guarded(String text) {
        return !text.isEmpty() && isFormula(text) ? "'" + text : text;
    }

    private static String number(@Nullable Double number) {
        return number == null ? "" : Amounts.text(number);
    }
}
