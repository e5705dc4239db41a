package dev.muster.messaging.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.JobEvent.Encoded;
import dev.muster.messaging.protocol.JobEvent.Ended;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutlineTest {
    private static final List<Status> FINAL =
            Arrays.stream(Status.values()).filter(Status::isFinal).toList();

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void anOutlineGivesWhatReadingTheJsonGives() {
        for (int count : new int[] {0, 1, 2, 1024}) {
            Encoded encoded = event(count).encodeWithOutline();

            assertThat(facts(Outline.read(encoded.outline(), encoded.message())))
                    .isEqualTo(facts((Ended) JobEvent.decode(encoded.message())));
        }
    }

    @Test
    void anOutlineOfOtherBytesOrOfALaterVersionOrCutShortIsPassedOver() {
        Encoded encoded = event(3).encodeWithOutline();
        byte[] edited =
                new String(encoded.message(), UTF_8).replace("batch", "other").getBytes(UTF_8);
        assertThat(JobEvent.decode(edited, encoded.outline()).id()).isEqualTo("other");

        byte[] later = encoded.outline().clone();
        later[0]++;
        assertThat(Outline.read(later, encoded.message())).isNull();
        for (int length = 0; length < later.length; length++) {
            assertThat(Outline.read(Arrays.copyOf(encoded.outline(), length), encoded.message()))
                    .isNull();
        }
    }

    @Test
    void anEventOfTooManyJobsHasNone() {
        assertThat(new Ended("batch", null, Collections.nCopies(3000, line(0)))
                        .encodeWithOutline()
                        .outline())
                .isNull();
    }

    private Ended event(int jobs) {
        return new Ended(
                "batch",
                jobs % 2 == 0 ? null : "é",
                IntStream.range(0, jobs).mapToObj(at -> line(7 * at)).toList());
    }

    private JobLine line(int index) {
        Team team = random.nextInt(4) == 0
                ? null
                : new Team(
                        Collections.nCopies(random.nextInt(4), "Zoë \"}\n\uD83D\uDE00"),
                        random.nextDouble(-9, 99),
                        1,
                        random.nextDouble(),
                        List.of("java"),
                        List.of());
        Double bound = Arrays.asList(null, 99.5, Double.POSITIVE_INFINITY).get(random.nextInt(3));
        Result result = new Result(
                "t" + index,
                FINAL.get(random.nextInt(FINAL.size())),
                team,
                random.nextBoolean(),
                bound,
                SolverName.EXACT,
                0.5,
                null,
                List.of(),
                List.of(),
                null,
                Report.NONE);
        return JobLine.of(index, new Job("j" + index, result, 3L, 4L, random.nextBoolean() ? "booking" : null));
    }

    private static List<Object> facts(Ended event) {
        return Arrays.asList(
                event.id(),
                event.fingerprint(),
                event.jobs().stream()
                        .map(line -> List.<Object>of(
                                line.index(),
                                line.status(),
                                line.hasTeam(),
                                line.teamSize(),
                                line.value(),
                                line.coverage(),
                                line.optimal(),
                                line.unstaffed(),
                                line.bound(),
                                line.isBooked(),
                                new String(line.json(), UTF_8)))
                        .toList());
    }
}
