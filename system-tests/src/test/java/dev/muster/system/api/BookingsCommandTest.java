package dev.muster.system.api;

import static dev.muster.system.api.Command.muster;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.SolverName.Worker;
import dev.muster.system.harness.TestKafka;
import dev.muster.worker.qubo.QuboWorker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that book, against a real coordinator and worker. */
class BookingsCommandTest {
    private static final String MARCH = " --from 2031-03-01 --to 2031-03-31";

    @TempDir
    Path folder;

    @Test
    void holdsListsReplacesConfirmsExportsAndReleases() throws Exception {
        Path experts = Files.writeString(
                folder.resolve("experts.csv"),
                "id,skills,cost\n=a;b,java,1\nbo,java,2\ncy,java,3\ndi,java,4\ned,java,5\n");
        Path tasks = Files.writeString(folder.resolve("tasks.csv"), "id,skills\nt1,java\nt2,java\n");
        try (Site site = new Site(TestKafka.shared().settings())) {
            String server =
                    " --pool acme --server " + site.coordinator().coordinator().url();
            site.worker(Worker.QUBO, new QuboWorker());
            String work = " --tasks " + tasks + MARCH + " --time-limit 1m --hold 1h" + server;

            List<JsonNode> held =
                    muster("solve --format jsonl --experts " + experts + work).lines();
            assertThat(held).map(job -> job.at("/team/0").asText()).containsExactly("=a;b", "bo");
            String first = held.get(0).get("booking").asText();
            String second = held.get(1).get("booking").asText();

            assertThat(muster("bookings replace " + second + " bo" + server).out())
                    .contains(second, "t2", "cy")
                    .doesNotContain("bo\n");
            assertThat(muster("bookings confirm " + first + server).out()).contains("confirmed", "2031-03-31");
            assertThat(muster("bookings list --status held --format jsonl" + server)
                            .lines())
                    .map(booking -> booking.get("id").asText())
                    .containsExactly(second);

            Command allocated = muster("allocate --format csv" + work);
            assertThat(allocated.out().lines().findFirst().orElseThrow()).endsWith(",booking");
            String third = muster("bookings list --expert di --format jsonl" + server)
                    .lines()
                    .get(0)
                    .get("id")
                    .asText();
            assertThat(allocated.out()).contains(third);

            assertThat(muster("bookings release " + third + server).out()).contains("released");
            Path export = Files.writeString(
                    folder.resolve("export.csv"),
                    muster("bookings list --format csv" + server).out());
            assertThat(muster("solve --skills java --format jsonl --experts " + experts + " --bookings " + export
                                    + MARCH)
                            .lines())
                    .map(job -> job.at("/team/0").asText())
                    .containsExactly("di");

            assertThat(muster("solve --skills java --hold 1h --time-limit 1m" + MARCH + server)
                            .out())
                    .contains("di", "held as booking");
            assertThat(muster("solve --skills java --hold 1h --time-limit 1m" + MARCH + server)
                            .out())
                    .contains("ed");
            Command stuck = muster("bookings replace " + second + " cy" + server);
            assertThat(stuck.status()).isEqualTo(1);
            assertThat(stuck.err()).contains("stays as it was");
            Command refused = muster("bookings confirm " + second + " " + third + server);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.out()).contains(second, "confirmed");
            assertThat(refused.err()).contains("has been released");
        }
    }
}
