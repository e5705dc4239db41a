package dev.muster.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmarks check their own answers, so a small run of each tests the plain models against Muster. */
class SolverBenchmarksTest {
    private final StringWriter output = new StringWriter();

    @Test
    void aTimeThatWasNotMeasuredIsNoLowerBound() {
        assertThat(new SpeedRace.Time(2, true)).hasToString("≥ 2");
        assertThat(new SpeedRace.Time(Double.NaN, true)).hasToString("-");
    }

    @Test
    void thePlainModelsAgreeWithExact() {
        int status = run(
                "bench speed --made-up-experts 25 --made-up-skills 20 --task-count 3 --budget 90 --max-size 2 --objectives combined-cost --presolved");

        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains("| made-up", "The values agree");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "linear-cost --made-up-experts 60 --budget 120",
                "max-k-cover --made-up-experts 40 --k 4",
                "combined-cost --made-up-experts 14 --default-pair-cost 10"
            })
    void theStaffingModelAgreesWithExact(String settings) {
        int status = run("bench speed --staffing --made-up-skills 15 --task-count 12 --objectives " + settings);

        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains("by task", "The values agree").doesNotContain("unproven");
    }

    @Test
    void calendarChecksItsAnswersAgainstTheBookings() {
        int status = run("bench calendar --experts 300 --bookings 3000 --task-count 6 --time-limit 1m");

        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains("full / empty", "gap, %");
    }

    @Test
    void allocationMatchesThePlainModel() {
        int status = run("bench allocation --made-up-experts 20 --made-up-skills 20 --task-count 6 --time-limit 1m");

        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains("proven", "1.0000");
    }

    @Test
    void recordsShowsTheGapInTheRecordsOwnMeasure(@TempDir Path data) throws IOException {
        Path tiny = Files.createDirectory(data.resolve("tiny"));
        Files.writeString(tiny.resolve("experts.csv"), "id,skills,cost\na,x,2\nb,y,3\nc,x;y,6\n");
        Files.writeString(tiny.resolve("tasks.csv"), "id,skills,required\nt,x;y,x;y\n");
        Files.writeString(
                data.resolve("records.csv"),
                "name,flags,measure,offset,best known\ntiny,--lambda 100,offset - value,200,4\n");

        assertThat(run("bench records --times 1m --seeds 1 --data " + data))
                .as(output.toString())
                .isZero();
        assertThat(output.toString().replace(" ", "")).contains("|5|4|25|5|5|5|5|");
    }

    @Test
    void aMissingFolderIsBadInput() {
        assertThat(run("bench speed --data nowhere")).isEqualTo(2);
        assertThat(output.toString()).contains("--data \"nowhere\" is not a folder");
    }

    @Test
    void theScaleBenchmarkKeepsToItsBounds() {
        assertThat(run("bench scale --batch 100000000")).isEqualTo(2);
        assertThat(output.toString()).contains("--batch must be from 100 to 100000");
    }

    private int run(String arguments) {
        return Muster.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output))
                .execute(arguments.split(" ", -1));
    }
}
