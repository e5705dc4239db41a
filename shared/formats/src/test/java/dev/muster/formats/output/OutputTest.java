package dev.muster.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\r=1"})
    void csvDisarmsAFormula(String id) {
        Job job = new Job("j", solve(Task.of(id, "x", "y"), Expert.of("a", 1, "x"), Expert.of(id, 1, "y")), null);
        assertThat(List.of(JobCsv.row(job), JobCsv.spreadsheetRow(job)))
                .allSatisfy(row -> assertThat(row).startsWith("\"'" + id + "\",done,\"a;'" + id + "\",98,2,1,"));
    }

    @Test
    void csvRowsHaveTheHeadersColumns() {
        Job failed = new Job("j", Result.without("t", Status.FAILED, SolverName.GREEDY, "a \"b\""), 3L);
        assertThat(JobCsv.row(failed)).isEqualTo("\"t\",failed,,,,,,,false,,greedy,3,0,\"a \"\"b\"\"\",\"j\"\r\n");
        assertThat(List.of(
                        JobCsv.row(failed),
                        JobCsv.row(new Job("j", solve(Task.of("t", "x"), Expert.of("a", 1, "x")), null))))
                .allSatisfy(row -> assertThat(row.split(",", -1)).hasSameSizeAs(JobCsv.HEADER.split(",", -1)));
    }

    @Test
    void aTableExplainsItself() {
        Task task = Task.builder("shop", List.of("java", "sql", "go", "cobol"))
                .budget(40.0)
                .build();
        JobTable table = new JobTable(List.of(task));
        assertThat(table.header()
                        + table.rows(solve(task, Expert.of("ana", 30.5, "java", "sql"), Expert.of("bo", 20, "go"))))
                .isEqualTo("""
                TASK     VALUE      COST  COVERED  STATUS       TEAM
                shop      69.5      30.5      2/4  optimal      ana
                    ana  costs 30.5, adds 69.5: java, sql
                    missing go: adding bo would cost 20 and break budget
                    missing cobol: nobody has it
                """);
    }

    @Test
    void aTableShowsControlCharactersAsText() {
        String text = "a\u001B[2J\n\u202Eb";
        Task task = Task.of(text, text, text + " and more");
        assertThat(new JobTable(List.of(task)).rows(solve(task, Expert.of(text, 1, text))))
                .hasLineCount(3)
                .doesNotContain("\u001B", "\u202E")
                .contains("a\\u001b[2J\\u000a\\u202eb");
    }

    private static Result solve(Task task, Expert... experts) {
        return Matcher.exact()
                .match(Pool.of(experts), task, Options.builder().explain(true).build());
    }
}
