package dev.muster.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.core.Expert;
import dev.muster.core.GnnOptions;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.prices.Policy;
import dev.muster.worker.gnn.GnnSolvers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
    private static final LocalDate DAY = LocalDate.of(2027, 1, 1);
    private static final Pool POOL =
            Pool.of(Expert.of("ana", 5, "x", "y", "z"), Expert.of("bo", 20, "x"), Expert.of("cy", 20, "y"));

    @Test
    void nothingOfTheFutureReachesTraining() {
        try (GnnSolvers solvers = GnnSolvers.local()) {
            Simulation usual = run(solvers, Integer.MAX_VALUE);
            Simulation otherFuture = run(solvers, 40);
            Simulation otherLastDay = run(solvers, 39);

            assertThat(otherFuture.of(Policy.NONE).value())
                    .isNotEqualTo(usual.of(Policy.NONE).value());
            assertThat(otherFuture.learning().scores())
                    .isEqualTo(usual.learning().scores());
            assertThat(otherFuture.models()).usingRecursiveComparison().isEqualTo(usual.models());
            // So a leak of even one day would have shown.
            assertThat(otherLastDay.models()).usingRecursiveComparison().isNotEqualTo(usual.models());
        }
    }

    @Test
    void theCutKeepsADayWhole() {
        Periods periods = Periods.of(tasks(Integer.MAX_VALUE), 0.51);

        assertThat(periods.past())
                .hasSize(80)
                .allMatch(task -> task.from().isBefore(periods.future().get(0).from()));
    }

    @Test
    void giniRunsFromEvenToAllOnOne() {
        assertThat(Playback.gini(new double[] {3, 3, 3, 3})).isZero();
        assertThat(Playback.gini(new double[] {0, 8, 0, 0})).isEqualTo(0.75);
    }

    @Test
    void theCommandPrintsEachPolicyBesideTheBoundAndDrawsThem(@TempDir Path folder) throws IOException {
        Path experts =
                Files.writeString(folder.resolve("experts.csv"), "id,skills,cost\nana,x;y;z,5\nbo,x,20\ncy,y,20\n");
        Path tasks = Files.writeString(
                folder.resolve("tasks.csv"),
                tasks(Integer.MAX_VALUE).stream()
                        .map(task -> String.join(
                                ",", task.id(), String.join(";", task.skills()), task.from() + "," + task.to()))
                        .collect(Collectors.joining("\n", "id,skills,from,to\n", "\n")));
        Path chart = folder.resolve("chart.svg");
        String[] args = {"simulate", "--experts=" + experts, "--tasks=" + tasks, "--chart=" + chart};
        StringWriter out = new StringWriter();
        PrintWriter writer = new PrintWriter(out);

        int status = Muster.commandLine().setOut(writer).setErr(writer).execute(args);

        assertThat(status).as(out.toString()).isZero();
        assertThat(out.toString())
                .contains("Learned from 80 tasks (2027-01-01 to 2027-02-09)", "hindsight bound |" + "#".repeat(50))
                .containsPattern("network +[\\d.]+ +\\+\\d\\d\\.\\d%");
        assertThat(Files.readString(chart)).startsWith("<svg").contains(">network<", ">hindsight bound<");
        args[3] = "--learn-share=0.1";
        assertThat(Muster.commandLine().setOut(writer).setErr(writer).execute(args))
                .isEqualTo(2);
        assertThat(out.toString()).contains("at least 30 past tasks, and there are 16");
    }

    private static Simulation run(GnnSolvers solvers, int changedFrom) {
        Options options = Options.builder()
                .timeLimitMs(Duration.ofDays(1).toMillis())
                .gnn(new GnnOptions(GnnOptions.Preset.DEFAULT, null, null, null, null, null, null, 10, null, false))
                .build();
        return Simulation.run(solvers, POOL, options, Periods.of(tasks(changedFrom), 0.5));
    }

    /** Two a day for 80 days, latest first. From the given day on they all want one other skill. */
    private static List<Task> tasks(int changedFrom) {
        List<List<String>> kinds =
                List.of(List.of("x"), List.of("y"), List.of("x"), List.of("y"), List.of("x", "y", "z"));
        return IntStream.iterate(159, at -> at >= 0, at -> at - 1)
                .mapToObj(at -> Task.builder("t" + at, at / 2 >= changedFrom ? List.of("z") : kinds.get(at % 5))
                        .from(DAY.plusDays(at / 2))
                        .to(DAY.plusDays(at / 2 + 5))
                        .build())
                .toList();
    }
}
