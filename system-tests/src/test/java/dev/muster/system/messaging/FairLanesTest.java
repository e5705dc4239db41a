package dev.muster.system.messaging;

import static dev.muster.system.messaging.Rig.task;
import static dev.muster.system.messaging.Rig.ticket;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Options;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test counts the results that come before the one that it waits for, and so does not depend on speed. */
@Tag("any-broker")
class FairLanesTest {
    private final Rig rig = new Rig();

    @BeforeEach
    void addPool() {
        Wait.of(rig.cluster.pools().put("other", Rig.POOL));
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"FAST, 6000, other", "BULK, 100, acme", "LONG, 100, other", "RETRY, 100, other"})
    void aLatecomerPassesWhatFillsItsLane(Lane lane, int ahead, String pool) {
        Ticket batch = ticket(150);
        fill(
                lane,
                ahead,
                index -> lane == Lane.FAST
                        ? Request.job(ticket(150), task("slow"))
                        : Request.chunk(batch, index, List.of(task("slow"))));
        Request late = Request.job(ticket(pool, 0, Options.builder().build()), task("t"));
        fill(lane, 1, index -> late);

        rig.worker(new SimpleMeterRegistry());

        assertThat(rig.result(late.ticket().id()).result().optimal()).isTrue();
        assertThat(endedBeforeLastOf(late.ticket().id())).isLessThan(20);
    }

    @Test
    void manyQuickRequestsDoNotEachWaitForASlowOne() {
        Ticket slow = ticket(1000);
        Ticket quick = ticket("other", 0, Options.builder().build());
        fill(Lane.LONG, 40, index -> Request.chunk(slow, index, List.of(task("slow"))));
        fill(Lane.LONG, 20, index -> Request.chunk(quick, index, List.of(task("t"))));

        rig.worker(new SimpleMeterRegistry());

        rig.results(quick.id(), 20);
        assertThat(endedBeforeLastOf(quick.id())).isLessThan(10);
    }

    @ParameterizedTest
    @CsvSource({"BULK", "LONG"})
    void twoBatchesShareTwoWorkersAndEveryTaskIsSolvedOnce(Lane lane) {
        List<WorkerLoop> workers =
                List.of(rig.worker(new SimpleMeterRegistry()), rig.worker(new SimpleMeterRegistry()));
        Wait.until("both have joined", () -> workers.stream().allMatch(WorkerLoop::isReady));
        Ticket first = ticket(50);
        Ticket second = ticket(50);

        fill(lane, 100, index -> Request.chunk(first, index, List.of(task("slow"))));
        fill(lane, 15, index -> Request.chunk(second, index, List.of(task("slow"))));

        assertThat(rig.results(first.id(), 100)).allMatch(job -> job.result().status() == Status.DONE);
        Wait.until("the lane is empty", () -> rig.queue(lane).lag() == 0);
        assertThat(endedBeforeLastOf(second.id())).isLessThan(80);
        assertThat(rig.results(second.id(), 15))
                .allMatch(job -> rig.allResults(job.id()).size() == 1);
        assertThat(rig.events).filteredOn(JobEvent.Ended.class::isInstance).hasSize(115);
    }

    private void fill(Lane lane, int count, IntFunction<Request> request) {
        Wait.of(CompletableFuture.allOf(IntStream.range(0, count)
                .mapToObj(index -> rig.cluster.publisher().send(Worker.QUBO, lane, request.apply(index)))
                .toArray(CompletableFuture<?>[]::new)));
    }

    /** The results of other work. */
    private long endedBeforeLastOf(String id) {
        List<String> ids = rig.events.stream()
                .filter(JobEvent.Ended.class::isInstance)
                .map(JobEvent::id)
                .toList();
        return ids.subList(0, ids.lastIndexOf(id)).stream()
                .filter(other -> !other.equals(id))
                .count();
    }
}
