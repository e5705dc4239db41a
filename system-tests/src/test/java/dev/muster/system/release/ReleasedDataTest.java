package dev.muster.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs {@code muster up} of this build on a data folder that a release wrote. */
@ParameterizedClass
@MethodSource("dev.muster.system.release.Release#all")
class ReleasedDataTest {
    private static Child up;
    private static Child newcomer;

    private final Release release;

    ReleasedDataTest(Release release) {
        this.release = release;
    }

    @BeforeParameterizedClassInvocation
    static void open(Release release) throws IOException {
        int kafkaPort = Child.freePort();
        up = start("up", release.unpackData(), kafkaPort).awaitReady();
        newcomer = start("coordinator", TestKafka.scratch("no-index"), kafkaPort);
    }

    @AfterParameterizedClassInvocation
    static void close() {
        Stream.of(newcomer, up).filter(Objects::nonNull).forEach(Child::close);
    }

    @Test
    void poolsJobsAndModelsReadAsTheyDid() throws IOException {
        assertAnswers(up.api(), Release.STORED);
    }

    @Test
    void queuedWorkFinishesAndOldKeysGiveTheirOldJobs() throws IOException {
        assertAnswers(up.api(), Release.OUTCOMES);
        assertThat(up.api().metric("muster_dead_letters_total")).isZero();
        assertThat(up.api().metric("muster_gnn_registry_damaged_total")).isZero();
    }

    /** The index in the folder spares {@code up} from reading the old events. */
    @Test
    void aCoordinatorWithNoIndexReadsTheSameFromTheTopics() throws IOException {
        Api api = newcomer.awaitReady().api();
        assertAnswers(api, Release.STORED);
        assertAnswers(api, Release.OUTCOMES);
    }

    @Test
    void badRequestsGetTheirOldCodes() throws IOException {
        assertAnswers(up.api(), Release.REFUSALS);
    }

    @Test
    void everyMetricIsStillServed() throws IOException {
        assertThat(Listing.breaks(release.listing(Release.METRICS), MetricListing.lines(up.api())))
                .isEmpty();
    }

    private void assertAnswers(Api api, String file) throws IOException {
        List<RecordedCall> calls = release.calls(file);
        assertThat(calls).isNotEmpty();
        for (RecordedCall call : calls) {
            assertThat(call.breaks(api)).as("%s of release %s", file, release).isEmpty();
        }
    }

    private static Child start(String command, Path data, int kafkaPort) {
        return Child.start(Release.server(command, data, kafkaPort).toArray(String[]::new));
    }
}
