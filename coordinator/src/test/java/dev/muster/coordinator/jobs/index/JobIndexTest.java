package dev.muster.coordinator.jobs.index;

import static dev.muster.coordinator.jobs.lifecycle.Events.EXPIRY_MS;
import static dev.muster.coordinator.jobs.lifecycle.Events.START;
import static dev.muster.coordinator.jobs.lifecycle.Events.accepted;
import static dev.muster.coordinator.jobs.lifecycle.Events.cancelled;
import static dev.muster.coordinator.jobs.lifecycle.Events.ended;
import static dev.muster.coordinator.jobs.lifecycle.Events.header;
import static dev.muster.coordinator.jobs.lifecycle.Events.improved;
import static dev.muster.coordinator.jobs.lifecycle.Events.queued;
import static dev.muster.coordinator.jobs.lifecycle.Events.team;
import static dev.muster.core.Status.CANCELLED;
import static dev.muster.core.Status.DONE;
import static dev.muster.core.Status.QUEUED;
import static dev.muster.core.Status.RUNNING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Outline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobIndexTest {
    private static final long RETENTION_MS = 1_000_000;

    @TempDir
    private Path folder;

    private final List<Entry> log = new ArrayList<>();
    private long now = START;
    private int finals;
    private JobIndex index;

    @BeforeEach
    void open() {
        open("topic");
    }

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void aResultThatBeatsItsAcceptanceIsKeptButNotShown() {
        apply(ended("job", team(0, DONE, 4)));
        assertThat(index.find("job")).isNull();

        apply(accepted("job", Kind.JOB, 1));
        assertThat(index.find("job").status()).isEqualTo(DONE);
        assertThat(finals).isEqualTo(1);
        assertThat(index.backlog()).isEqualTo(Backlog.NONE);
    }

    @Test
    void aRunThatWasHandedOutNeverChangesAndMemoryAgreesWithTheDisk() {
        apply(accepted("job", Kind.JOB, 1));
        Run queued = index.findRecent("job");
        apply(improved("job", team(0, RUNNING, 1)));
        apply(ended("job", team(0, DONE, 4)));
        apply(ended("job", team(0, DONE, 9)));
        assertThat(queued.status()).isEqualTo(QUEUED);

        Run remembered = index.findRecent("job");
        index.close();
        open("topic");
        assertThat(index.findRecent("job")).isNull();
        assertThat(index.find("job")).usingRecursiveComparison().isEqualTo(remembered);
        assertThat(remembered.totals().value()).isEqualTo(4);
    }

    @Test
    void aFeedCanBeReadFromAnyPositionAndATaskByItsIndex() {
        apply(accepted("batch", Kind.BATCH, 3000));
        for (int first = 0; first < 3000; first += 500) {
            apply(queued("batch", first, 500));
        }
        for (int first : new int[] {1500, 0}) {
            apply(ended(
                    "batch",
                    IntStream.range(first, first + 1000)
                            .mapToObj(at -> team(at, DONE, at))
                            .toArray(JobLine[]::new)));
        }
        apply(improved("batch", team(1200, RUNNING, 1)));
        Run run = index.find("batch");

        assertThat(index.backlog()).isEqualTo(new Backlog(0, 1000));
        assertThat(index.feed(run, 998, 4, Integer.MAX_VALUE).jobs())
                .extracting(job -> job.result().taskId())
                .containsExactly("t2498", "t2499", "t0", "t1");
        assertThat(index.feed(run, 0, 5000, Integer.MAX_VALUE).count()).isEqualTo(2000);
        assertThat(index.feed(run, 0, 5000, 1).count()).isBetween(1, 999);
        assertThat(index.feed(run, 2000, 1, 1).count()).isZero();
        assertThat(task(run, 2047).team().value()).isEqualTo(2047);
        assertThat(task(run, 1200).status()).isEqualTo(RUNNING);
        assertThat(task(run, 2999)).isEqualTo(Result.without("t2999", QUEUED, SolverName.AUTO, null));

        apply(cancelled("batch"));
        assertThat(task(index.find("batch"), 2999).status()).isEqualTo(CANCELLED);
        assertThat(index.find("batch").count(CANCELLED)).isEqualTo(1000);
        assertThat(index.backlog()).isEqualTo(Backlog.NONE);
    }

    @Test
    void aSingleJobsFeedEndsWithItsFinalResult() {
        apply(accepted("job", Kind.JOB, 1), improved("job", team(0, RUNNING, 1)));
        Run running = index.find("job");
        apply(improved("job", team(0, RUNNING, 2)), ended("job", team(0, DONE, 3)));
        Run run = index.find("job");

        assertThat(values(running, 0, 9)).containsExactly(1.0);
        assertThat(values(run, 0, 9)).containsExactly(1.0, 2.0, 3.0);
        assertThat(values(run, 0, 2)).containsExactly(1.0, 2.0);
        assertThat(values(run, 2, 9)).containsExactly(3.0);
        assertThat(values(run, 3, 9)).isEmpty();
    }

    private List<Double> values(Run run, int from, int most) {
        return index.feed(run, from, most, Integer.MAX_VALUE).jobs().stream()
                .map(job -> job.result().team().value())
                .toList();
    }

    @Test
    void aRestartGoesOnFromItsOffsets() {
        apply(accepted("a", Kind.JOB, 1), accepted("b", Kind.JOB, 1), ended("a", team(0, DONE, 1)));
        index.close();
        open("topic");

        assertThat(index.nextOffsets()).isEqualTo(Map.of(0, 3L));
        assertThat(index.backlog()).isEqualTo(new Backlog(1, 0));
        assertThat(index.find("a").status()).isEqualTo(DONE);
    }

    @Test
    void anIndexOfAnotherTopicOrADamagedOneStartsEmpty() throws IOException {
        apply(accepted("job", Kind.JOB, 1));
        index.close();
        open("recreated");
        assertThat(index.nextOffsets()).isEmpty();

        index.apply(log);
        index.close();
        Files.writeString(folder.resolve("rocksdb/CURRENT"), "rubbish");
        open("recreated");
        assertThat(index.find("job")).isNull();
        index.apply(log);
        assertThat(index.find("job")).isNotNull();
    }

    @Test
    void recordsThatCannotBeReadHoldUpNothing() {
        apply(accepted("job", Kind.JOB, 1));
        String sound = new String(improved("job", team(0, RUNNING, 1)).encode(), UTF_8);
        String unsound = sound.replace("\"covered\":[\"java\"]", "\"covered\":7");
        assertThat(unsound).isNotEqualTo(sound);
        index.apply(List.of(
                new Entry(0, 1, now, null, null),
                new Entry(0, 2, now, "job", "{".getBytes(UTF_8)),
                new Entry(0, 3, now, "job", unsound.getBytes(UTF_8)),
                new Entry(0, 4, now, "job", ended("job", team(0, DONE, 2)).encode())));

        assertThat(index.find("job").status()).isEqualTo(DONE);
    }

    @Test
    void onlyUnansweredWorkExpiresAndAllIsForgottenInTime() {
        apply(accepted("open", Kind.BATCH, 5), accepted("done", Kind.JOB, 1), ended("done", team(0, DONE, 1)));
        assertThat(index.due(10)).isEmpty();
        now = START + EXPIRY_MS;
        assertThat(index.due(10)).containsExactly(new Timer(now, "open", Timer.EXPIRY));

        now = START + RETENTION_MS;
        assertThat(index.find("done")).isNull();
        List<Timer> due = index.due(10);
        index.changeTimers(update -> due.forEach(update::retire));
        assertThat(index.due(10)).isEmpty();
        assertThat(index.backlog()).isEqualTo(Backlog.NONE);
        now = START;
        assertThat(index.find("done")).as("erased, and not just hidden").isNull();
    }

    @Test
    void aForgottenIdCanBeUsedAgainAndAReplayAgrees() {
        apply(accepted("key", Kind.JOB, 1));
        now += 10;
        apply(ended("key", team(0, DONE, 1)));
        now = START + RETENTION_MS;
        apply(
                header("key", Kind.JOB, SolverName.AUTO, 1, now, null, false),
                header("key", Kind.JOB, SolverName.AUTO, 1, now, null, true));
        assertThat(index.find("key").status()).isEqualTo(QUEUED);

        index.close();
        open("replayed");
        index.apply(log);
        assertThat(index.find("key").status()).isEqualTo(QUEUED);
        assertThat(index.backlog()).isEqualTo(new Backlog(1, 0));
    }

    @Test
    void recentRunsComeNewestFirstInPages() {
        for (int age = 0; age < 5; age++) {
            apply(header("b" + age, Kind.BATCH, SolverName.AUTO, 1, START - age, null, age != 3));
        }
        apply(accepted("other", Kind.ALLOCATION, 1));

        List<Run> first = index.recent(Kind.BATCH, null, run -> true, 2);
        assertThat(first).extracting(Run::id).containsExactly("b0", "b1");
        assertThat(index.recent(Kind.BATCH, first.get(1), run -> true, 9))
                .extracting(Run::id)
                .containsExactly("b2", "b4");
    }

    @Test
    void aClosedIndexRefusesInsteadOfCrashing() {
        index.close();
        assertThatThrownBy(() -> index.find("job")).isInstanceOf(UnavailableException.class);
    }

    private void open(String topicId) {
        index = new JobIndex(folder, topicId, RETENTION_MS, () -> now, (run, result, time, wasRunning) -> finals++);
    }

    private void apply(JobEvent... events) {
        int first = log.size();
        for (JobEvent event : events) {
            JobEvent.Encoded encoded = event.encodeWithOutline();
            Map<String, byte[]> headers =
                    encoded.outline() == null ? Map.of() : Map.of(Outline.HEADER, encoded.outline());
            log.add(new Entry(0, log.size(), now, event.id(), encoded.message(), headers));
        }
        index.apply(log.subList(first, log.size()));
    }

    private Result task(Run run, int at) {
        return FeedLines.job(index.job(run, at).orElseThrow()).result();
    }
}
