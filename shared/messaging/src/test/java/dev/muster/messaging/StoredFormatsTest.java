package dev.muster.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The samples are what topics written by format 1 hold. Every later release must read them as they are. */
class StoredFormatsTest {
    private static final Path RESOURCES =
            Path.of(System.getProperty("muster.root"), "shared/messaging/src/test/resources");
    private static final Path SAMPLES = RESOURCES.resolve("fuzz/MessageFuzzer");
    private static final List<Task> TASKS =
            List.of(Task.builder("t1", List.of("java", "sql")).budget(90.0).build());
    private static final Ticket TICKET = new Ticket(
            "j1",
            "acme",
            3,
            1000,
            9000,
            Options.builder()
                    .lambda(40)
                    .solver(SolverName.EXACT)
                    .timeLimitMs(700)
                    .build(),
            "f");

    @Test
    void readsRequests() throws IOException {
        Map<String, Request> expected = Map.of(
                "job", Request.job(TICKET, TASKS.get(0)),
                "chunk", new Request.Solve(TICKET, true, 256, TASKS, true, new History(1, 100, job("j1.256", false))),
                "allocate", Request.allocate(TICKET, TASKS, 2),
                "train", Request.train(TICKET, List.of()));

        for (Map.Entry<String, Request> each : expected.entrySet()) {
            assertThat(Request.decode(sample(each.getKey()), 0)).isEqualTo(each.getValue());
            assertThat(Request.decode(each.getValue().encode(), 0)).isEqualTo(each.getValue());
        }
    }

    @Test
    void readsEvents() throws IOException {
        List<JobLine> two = List.of(JobLine.of(256, job("j1.256", true)), JobLine.of(300, job("j1.300", true)));
        Allocation allocation = new Allocation(
                Status.DONE, 50, 50.0, true, 1, null, List.of(job("", true).result()));
        Map<String, JobEvent> expected = Map.of(
                "accepted",
                new JobEvent.Accepted(
                        "j1",
                        JobEvent.Kind.JOB,
                        "acme",
                        SolverName.EXACT,
                        "t1",
                        1,
                        700,
                        1000,
                        9000,
                        "f",
                        true,
                        "c1",
                        Goal.VALUE,
                        false,
                        null),
                "queued",
                new JobEvent.Queued("j1", "f", 256, List.of("t1")),
                "stopped",
                new JobEvent.Stopped("j1", Status.FAILED, "expired"),
                "improved",
                new JobEvent.Improved("j1", "f", List.of(JobLine.of(0, job("j1", false)))),
                "raced",
                new JobEvent.Raced("j1", "f", SolverName.Worker.QUBO, List.of(JobLine.of(0, job("j1", true)))),
                "ended",
                new JobEvent.Ended("j1", "f", two),
                "allocated",
                new JobEvent.Allocated("j1", "f", 3, allocation));

        for (Map.Entry<String, JobEvent> each : expected.entrySet()) {
            assertThat(JobEvent.decode(sample(each.getKey()))).isEqualTo(each.getValue());
            assertThat(JobEvent.decode(each.getValue().encode())).isEqualTo(each.getValue());
        }
    }

    @Test
    void readsCancellations() throws IOException {
        assertThat(Cancel.decode(sample("cancel"))).isEqualTo(new Cancel("j1", 256, 9000));
        assertThat(new String(new Cancel("j1", 256, 9000).encode(), UTF_8))
                .isEqualTo(new String(sample("cancel"), UTF_8).strip());
        assertThat(Cancel.decode(edited("cancel", "\"id\"", "\"later\":[1],\"id\"")))
                .isEqualTo(new Cancel("j1", 256, 9000));
        assertThat(Cancel.decode(new Cancel("j", Cancel.ALL, 5).encode())).isEqualTo(new Cancel("j", Cancel.ALL, 5));
    }

    @Test
    void aJobLineHasTheNumbersAndTheExactBytesOfItsJob() {
        JobLine written = JobLine.of(7, job("é \"😀\" }", true));
        JobEvent.Ended event =
                (JobEvent.Ended) JobEvent.decode(new JobEvent.Ended("ü", null, List.of(written, written)).encode());

        assertThat(event.jobs()).allSatisfy(read -> {
            assertThat(read.json()).isEqualTo(written.json());
            assertThat(read)
                    .usingRecursiveComparison()
                    .ignoringFields("job", "source", "from", "to")
                    .isEqualTo(written);
        });
    }

    @Test
    void aJobThatCameOnSeveralLinesLeavesOnOne() throws IOException {
        byte[] indented =
                new ObjectMapper().readTree(sample("ended")).toPrettyString().getBytes(UTF_8);

        JobLine line = ((JobEvent.Ended) JobEvent.decode(indented)).jobs().get(0);

        assertThat(line.json()).isEqualTo(JobLine.of(256, job("j1.256", true)).json());
    }

    @Test
    void eventsMayGainFieldsButRequestsMayNot() throws IOException {
        assertThat(JobEvent.decode(edited("stopped", "\"id\"", "\"later\":{\"a\":[1]},\"id\"")))
                .isEqualTo(JobEvent.decode(sample("stopped")));
        assertThatThrownBy(() -> Request.decode(edited("job", "\"pool\"", "\"later\":1,\"pool\""), 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("unknown field later");
        assertThatThrownBy(() -> JobEvent.decode(edited("stopped", "\"format\":1", "\"format\":2")))
                .hasMessageContaining("format 2");
    }

    @Test
    void damagedSamplesAreUnderstoodOrRefused() throws IOException {
        Random random = new Random(1);
        byte[] alphabet = "{}[]\",:-019ntfe \n\0".getBytes(UTF_8);
        try (Stream<Path> files = Files.list(SAMPLES)) {
            for (Path file : files.sorted().toList()) {
                byte[] sample = Files.readAllBytes(file);
                MessageFuzzer.fuzzerTestOneInput(sample);
                for (int round = 0; round < 100; round++) {
                    byte[] damaged =
                            Arrays.copyOf(sample, round % 10 == 0 ? random.nextInt(sample.length) + 1 : sample.length);
                    damaged[random.nextInt(damaged.length)] = alphabet[random.nextInt(alphabet.length)];
                    MessageFuzzer.fuzzerTestOneInput(damaged);
                }
            }
        }
    }

    private static byte[] sample(String name) throws IOException {
        return Files.readAllBytes(SAMPLES.resolve("format-1-" + name + ".json"));
    }

    private static byte[] edited(String name, String from, String to) throws IOException {
        return new String(sample(name), UTF_8).replace(from, to).getBytes(UTF_8);
    }

    private static Job job(String id, boolean done) {
        Team team = new Team(List.of("bo"), 50, 30, 1, List.of("java", "sql"), List.of());
        Status status = done ? Status.DONE : Status.RUNNING;
        return new Job(
                id,
                new Result(
                        "t1",
                        status,
                        team,
                        done,
                        50.0,
                        SolverName.EXACT,
                        0.02,
                        null,
                        List.of(),
                        List.of(),
                        null,
                        Report.NONE),
                3L);
    }
}
