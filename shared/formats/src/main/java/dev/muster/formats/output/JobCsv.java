package dev.muster.formats.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Amounts;
import dev.muster.core.Result;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Jobs as CSV rows that a spreadsheet opens safely. */
public final class JobCsv {
    /** The header row, after the byte-order mark without which Excel garbles accents. */
    public static final String HEADER =
            "\uFEFFtaskId,status,team,value,cost,coverage,covered,missing,optimal,bound,solver,poolVersion,solveMs,reason,id\r\n";

    private JobCsv() {}

    /** One row, with its line end. Lists are joined by semicolons. */
    public static String row(Job job) {
        Result result = job.result();
        Team team = result.team();
        StringJoiner row = new StringJoiner(",", "", "\r\n");
        row.add(text(result.taskId())).add(result.status().toString());
        if (team == null) {
            row.add(",,,,,");
        } else {
            row.add(list(team.members()))
                    .add(number(team.value()))
                    .add(number(team.cost()))
                    .add(number(team.coverage()));
            row.add(list(team.covered())).add(list(team.missing()));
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

    private static boolean isFormula(String text) {
        String visible = text.stripLeading();
        return Character.isISOControl(text.charAt(0))
                || (!visible.isEmpty() && "=+-@＝＋－＠".indexOf(visible.charAt(0)) >= 0);
    }

    /** Each item is guarded, as a spreadsheet that splits at semicolons makes a cell of each. */
    private static String list(List<String> items) {
        return text(
                items.stream().map(item -> isFormula(item) ? "'" + item : item).collect(joining(";")));
    }

    private static String number(@Nullable Double number) {
        return number == null ? "" : Amounts.text(number);
    }
}
