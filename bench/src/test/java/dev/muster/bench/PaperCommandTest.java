package dev.muster.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.core.testing.Needs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperCommandTest {
    @TempDir
    Path folder;

    private Path set;
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void writeSet() throws IOException {
        set = Files.createDirectory(folder.resolve("r&d"));
        Files.writeString(set.resolve("experts.csv"), "id,skills,cost\nana,java;sql,30\nbo,go,40\n");
        Files.writeString(set.resolve("tasks.csv"), "id,skills\nt1,java;sql\nt2,go\nt3,java\nt4,go;java;rust\n");
    }

    @Test
    void scoresSolversAndReusedTeamsAgainstTheOptimum() throws IOException {
        assertThat(bench("--data=" + folder, "--solvers=anneal,greedy,qubo-sim", "--task-count=2"))
                .isZero();

        assertThat(rows("results.csv", "linear-cost"))
                .extracting(row -> String.join(" ", row.subList(2, 9)))
                .containsExactly(
                        "direct anneal \"t1\" done 70 70 1",
                        "direct anneal \"t2\" done 10 10 1",
                        "direct greedy \"t1\" done 70 70 1",
                        "direct greedy \"t2\" done 0 10 0",
                        "transfer qubo-sim \"t3\" done 20 20 1",
                        "transfer qubo-sim \"t4\" done 10 30 0.333333");
        assertThat(out.toString()).containsPattern("greedy +1.000 +0.500 ");
        assertThat(Files.readString(folder.resolve("out/report.html")))
                .contains("<svg", "Transfer: linear-cost", "r&amp;d has no pair costs")
                .doesNotContain("r&d", "NaN", "http", "<script", "the paper's");
    }

    @Test
    void runsOnAUsersOwnFiles() throws IOException {
        int status = bench(
                "--experts=" + set.resolve("experts.csv"),
                "--tasks=" + set.resolve("tasks.csv"),
                "--jaccard-scale=40",
                "--objectives=diameter-cost",
                "--solvers=exact,anneal,topk");

        assertThat(status).isZero();
        assertThat(rows("summary.csv", "diameter-cost"))
                .extracting(row -> row.get(3))
                .containsExactly("exact", "topk");
    }

    @Test
    void greedyGivesThePapersFiguresAndAnnealNearsTheOptimum() throws IOException {
        int status = bench(
                "--data=" + Needs.referenceData(),
                "--sets=freelancer-1,freelancer-2,imdb-1",
                "--objectives=linear-cost",
                "--solvers=anneal,greedy");

        assertThat(status).isZero();
        List<List<String>> rows = rows("summary.csv", "linear-cost");
        assertThat(rows)
                .filteredOn(row -> row.get(3).equals("greedy"))
                .extracting(row -> String.format(
                        Locale.ROOT,
                        "%.2f %.1f, paper %s %s",
                        Double.valueOf(row.get(7)),
                        Double.valueOf(row.get(8)),
                        row.get(11),
                        row.get(12)))
                .startsWith("0.48 1.4, paper 0.48 1.4", "0.92 2.9, paper 0.92 2.9");
        assertThat(rows)
                .filteredOn(row -> row.get(3).equals("anneal"))
                .hasSize(3)
                .allMatch(row -> Double.parseDouble(row.get(5)) >= 0.99);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --sets=other            | there is no set "other", only r&d
            --solvers=portfolio     | --solvers must be among auto, exact
            --task-count=0          | --task-count must be at least 1
            --tasks=5               | use --task-count
            --objectives=graph-cost | nothing to run. r&d has no pair costs
            --option=solver=exact   | --option takes presolve
            """)
    void refusesBeforeItRuns(String flag, String message) {
        assertThat(bench("--data=" + set, flag)).isEqualTo(2);

        assertThat(err.toString()).contains(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private List<List<String>> rows(String file, String objective) throws IOException {
        return Files.readAllLines(folder.resolve("out").resolve(file)).stream()
                .map(line -> List.of(line.split(",", -1)))
                .filter(row -> row.get(1).equals(objective))
                .toList();
    }

    private int bench(String... flags) {
        Stream<String> always = Stream.of("bench", "paper", "--time-limit=10m", "--out=" + folder.resolve("out"));
        return Muster.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(always, Stream.of(flags)).toArray(String[]::new));
    }
}
