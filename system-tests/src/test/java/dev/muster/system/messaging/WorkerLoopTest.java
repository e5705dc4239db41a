package dev.muster.system.messaging;

import static dev.muster.system.messaging.Rig.HOUR_MS;
import static dev.muster.system.messaging.Rig.task;
import static dev.muster.system.messaging.Rig.ticket;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Allocation;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class WorkerLoopTest {
    private static final MeterRegistry METERS = new SimpleMeterRegistry();
    private static Rig rig;
    private static String sentBeforeAnyWorker;
    private static QueueState queueWithNoWorker;

    @BeforeAll
    static void start() {
        rig = new Rig();
        sentBeforeAnyWorker = rig.sendJob("early", 60_000);
        queueWithNoWorker = rig.queue(Lane.FAST);
        rig.worker(METERS);
    }

    @AfterAll
    static void stop() throws Exception {
        rig.close();
    }

    @Test
    void solvesAJobThatWasSentBeforeAnyWorkerJoined() {
        Job job = rig.result(sentBeforeAnyWorker);

        assertThat(job.result().team().members()).containsExactly("bo");
        assertThat(job.result().optimal()).isTrue();
        assertThat(job.poolVersion()).isEqualTo(rig.cluster.pools().get("acme").version());
        assertThat(queueWithNoWorker.lag()).isEqualTo(1);
        assertThat(queueWithNoWorker.members()).isZero();
        assertThat(queueWithNoWorker.oldestAgeMs()).isPositive();
        Wait.until(
                "the lag is gone", () -> rig.queue(Lane.FAST).equals(new QueueState(Worker.QUBO, Lane.FAST, 0, 0, 1)));
    }

    @Test
    void aShortJobPassesALongOneAndCancellingKeepsItsTeamAndFreesTheSlot() {
        String slow = rig.sendJob("slow", HOUR_MS);
        Wait.until(
                "it runs in the long lane",
                () -> busy(Lane.LONG) == 1 && !rig.progress(slow).isEmpty());
        String queued = rig.sendJob("slow-too", 600);

        assertThat(rig.result(rig.sendJob("quick", 250)).result().status()).isEqualTo(Status.DONE);
        Wait.until("the second waits", () -> rig.queue(Lane.LONG).oldestAgeMs() > 0 || rig.hasEnded(queued));
        Wait.of(rig.cluster.publisher().send(new Cancel(slow, Cancel.ALL, Long.MAX_VALUE)));

        Result cancelled = rig.result(slow).result();
        assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
        assertThat(cancelled.team().members()).containsExactly("ana");
        Result next = rig.result(queued).result();
        assertThat(next.status()).isEqualTo(Status.DONE);
        assertThat(next.solveMs()).as("the time in both lanes counts").isGreaterThanOrEqualTo(599);
    }

    @Test
    void anEarlierTeamOfMoreValueStandsUnlessPricesChoose() {
        LocalDate day = LocalDate.of(2099, 3, 1);
        Task slow = task("slow").toBuilder().from(day).to(day).build();
        Result bo = Matcher.exact().match(Rig.POOL, slow, Options.DEFAULTS).withStatus(Status.RUNNING, null);
        long version = rig.cluster.pools().get("acme").version();

        for (boolean foresight : new boolean[] {false, true}) {
            Ticket ticket = ticket(
                    "acme",
                    0,
                    Options.builder().foresight(foresight).timeLimitMs(20).build());
            rig.send(Request.job(ticket, slow).withHistory(new History(0, 1, new Job(ticket.id(), bo, version))));

            assertThat(rig.result(ticket.id()).result().team().members()).containsExactly(foresight ? "ana" : "bo");
        }
    }

    @Test
    void aSolverThatThrowsFailsItsTaskAloneAndLeavesADeadLetter() {
        List<Task> tasks = new ArrayList<>(Rig.tasks(40));
        tasks.set(17, task("throw"));
        String batch = rig.send(Request.chunk(ticket(60_000), 0, tasks));

        List<Job> jobs = new ArrayList<>(rig.results(batch, 40));

        Result failed = jobs.remove(17).result();
        assertThat(failed.status()).isEqualTo(Status.FAILED);
        assertThat(failed.reason()).contains("ArithmeticException");
        assertThat(jobs).allMatch(job -> job.result().optimal());
        assertThat(deadLetters()).as("stored before the result").anyMatch(letter -> letter.contains(batch));
        assertThat(count("muster.dead.letters", "cause", "poison")).isEqualTo(1);
    }

    @Test
    void aRecordThatCannotBeDecodedFailsWithTheReasonAndHoldsUpNothing() throws Exception {
        String misspelt = """
                {"format":1,"type":"job","id":"misspelt","pool":"acme","tasks":[{"id":"t","skills":["java"],"budgte":3}]}""";
        String topic = rig.settings.topic(Worker.QUBO, Lane.FAST);
        try (var producer = new KafkaProducer<>(
                rig.settings.clientConfig("stranger"), new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>(topic, null, null)).get();
            producer.send(new ProducerRecord<>(topic, "garbage", "\0\1{")).get();
            producer.send(new ProducerRecord<>(topic, misspelt)).get();
            producer.send(new ProducerRecord<>(topic, "{\"format\":2,\"id\":\"newer\"}"))
                    .get();
        }

        assertThat(rig.result("garbage").result().reason()).contains("not valid JSON");
        assertThat(rig.result("misspelt").result().reason()).contains("tasks[0].budgte");
        assertThat(rig.result("newer").result().reason()).contains("format 2");
        assertThat(rig.result(rig.sendJob("after", 60_000)).result().optimal()).isTrue();
        Wait.until("the letters are stored", () -> deadLetters().containsAll(List.of(misspelt, "\0\1{", "")));
    }

    @Test
    void theWorkerValidatesAgainstThePool() {
        Options options = Options.builder().build();
        Task stranger =
                Task.builder("x", List.of("java")).include(List.of("zed")).build();
        String batch = rig.send(Request.chunk(ticket(60_000), 0, List.of(stranger, task("fine"))));
        String noPool = rig.send(Request.job(ticket("nowhere", 0, options), task("t")));
        String noVersion = rig.send(Request.job(ticket("acme", 999_999, options), task("t")));

        assertThat(rig.results(batch, 2).get(0).result().reason()).contains("\"zed\"");
        assertThat(rig.results(batch, 2).get(1).result().optimal()).isTrue();
        assertThat(rig.result(noPool).result().reason()).isEqualTo("unknown pool \"nowhere\"");
        assertThat(rig.result(noVersion).result().reason()).contains("minPoolVersion is 999999");
    }

    @Test
    void workThatHasExpiredOrWasCancelledInTheQueueIsNotSolved() {
        Ticket expired =
                new Ticket("expired", "acme", 0, 1, 2, Options.builder().build(), null);
        Ticket batch = ticket(HOUR_MS);
        Wait.of(rig.cluster.publisher().send(new Cancel(batch.id(), 1, batch.expiresAt())));

        rig.send(Request.job(expired, task("t")));
        rig.send(Request.chunk(batch, 0, List.of(task("kept"), task("slow"))));

        assertThat(rig.result("expired").result().reason()).contains("expired");
        assertThat(rig.result("expired").result().team()).isNull();
        assertThat(rig.results(batch.id(), 2))
                .extracting(job -> job.result().status())
                .containsExactly(Status.DONE, Status.CANCELLED);
    }

    @Test
    void aSlowChunkIsHandedBackInPieces() {
        double before = count("muster.worker.handed.back", "lane", "bulk");
        List<Task> tasks =
                IntStream.range(0, 9).mapToObj(at -> task("slow" + at)).toList();

        String batch = rig.send(Request.chunk(ticket(100), 0, tasks));

        assertThat(rig.results(batch, 9))
                .extracting(job -> job.result().taskId())
                .containsExactlyElementsOf(tasks.stream().map(Task::id).toList());
        assertThat(count("muster.worker.handed.back", "lane", "bulk")).isGreaterThan(before);
    }

    @Test
    void requestsAndResultsLargerThanARecordArriveWhole() {
        String padding = "x".repeat(900);
        List<Task> tasks = IntStream.range(0, 1500)
                .mapToObj(at -> Task.of("t" + at, "nobody has " + padding))
                .toList();

        String id = rig.send(Request.allocate(ticket(60_000), tasks, 0));

        Wait.until("it has ended", () -> allocation(id).isPresent());
        assertThat(allocation(id).orElseThrow().teams()).hasSize(1500);
        assertThat(rig.read(Topic.PAYLOADS)).hasSizeGreaterThanOrEqualTo(6);
    }

    @Test
    void aPortfolioHasARacerForEachKindOfWorkerAndNoFinalResult() {
        Options portfolio = Options.builder().solver(SolverName.PORTFOLIO).build();

        String id = rig.send(Request.job(ticket("acme", 0, portfolio), task("t")));

        Wait.until(
                "the exact racer has finished",
                () -> rig.events.stream()
                        .anyMatch(event -> event instanceof JobEvent.Raced raced
                                && raced.id().equals(id)
                                && raced.racer() == Worker.QUBO
                                && raced.jobs().get(0).optimal()));
        assertThat(rig.allResults(id)).isEmpty();
        assertThat(inGnnLane(id)).isTrue();
        assertThat(gnnLag()).as("a racer that no worker takes is no backlog").isZero();
        assertThat(inGnnLane(rig.send(Request.job(ticket("acme", 0, portfolio), task("t")))))
                .as("and no more are sent")
                .isFalse();
        rig.send(Request.job(
                ticket("acme", 0, Options.builder().solver(SolverName.GNN).build()), task("t")));
        assertThat(gnnLag()).isEqualTo(1);
    }

    private static boolean inGnnLane(String id) {
        return rig.cluster
                .findRequest(Worker.GNN, Lane.FAST, 0, Long.MAX_VALUE, id::equals, request -> true)
                .isPresent();
    }

    private static long gnnLag() {
        return rig.cluster.queues().read().stream()
                .filter(queue -> queue.worker() == Worker.GNN)
                .mapToLong(QueueState::lag)
                .sum();
    }

    private static Optional<Allocation> allocation(String id) {
        return rig.events.stream()
                .filter(event -> event.id().equals(id))
                .map(event -> ((JobEvent.Allocated) event).allocation())
                .filter(allocation -> allocation.status().isFinal())
                .findFirst();
    }

    private static List<String> deadLetters() {
        return rig.read(Topic.DEAD_LETTERS).stream()
                .map(entry -> entry.value() == null ? "" : new String(entry.value(), UTF_8))
                .toList();
    }

    private static double busy(Lane lane) {
        return METERS.get("muster.worker.busy.slots")
                .tag("lane", lane.toString())
                .gauge()
                .value();
    }

    private static double count(String name, String... tags) {
        return METERS.get(name).tags(tags).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }
}
