package dev.muster.coordinator.jobs;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.coordinator.jobs.lifecycle.Totals;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/**
 * The jobs topic as this coordinator sees it: it keeps the index up to date, and wakes those who wait on it. No method
 * blocks. Futures may complete on the thread that follows the topic, so what they trigger must be quick.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Callbacks pass each outcome on to another future.
public final class JobLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JobLog.class);

    /** How long a worker gets to hand in its best team before a cancel goes ahead with the last that it told of. */
    private static final long CANCEL_PATIENCE_MS = 2000;

    private static final long READ_BACK_PATIENCE_MS = 60_000;

    private final Cluster cluster;
    private final Executor readers;
    private final ResultCounter counter;
    private final String origin = UUID.randomUUID().toString().substring(0, 13);
    private final long startedAt = System.currentTimeMillis();
    private final Throughput throughput = new Throughput();
    private final Watchers watchers = new Watchers();
    private final Map<String, Long> calendarVersions = new ConcurrentHashMap<>();
    private final JobIndex index;
    private final Follower follower;
    private final TimerLoop timers;

    /** @param readers runs look-ups in the index */
    public JobLog(Cluster cluster, Path folder, Executor readers, JobMetrics metrics) {
        this.cluster = cluster;
        this.readers = readers;
        counter = new ResultCounter(metrics, readers);
        index = new JobIndex(
                folder,
                cluster.topicId(Topic.JOBS),
                cluster.settings().retentionMs(),
                System::currentTimeMillis,
                this::ended);
        metrics.watch(index);
        follower = cluster.follow(Topic.JOBS, index.nextOffsets(), this::apply);
        timers = new TimerLoop(cluster, index, follower.caughtUp());
    }

    public CompletableFuture<Void> caughtUp() {
        return follower.caughtUp();
    }

    public JobIndex index() {
        return index;
    }

    public Throughput throughput() {
        return throughput;
    }

    /** The newest calendar of the pool that a client may have heard of from this coordinator, by a job or otherwise. */
    public long calendarVersion(String pool) {
        return Math.max(
                calendarVersions.getOrDefault(pool, 0L),
                cluster.bookings().calendar(pool).version());
    }

    /** Refuses at once what would otherwise wait for a Kafka that is known to be away. */
    public void requireKafka() {
        if (!cluster.isReachable()) {
            throw TryLaterException.unavailable("Kafka does not answer");
        }
    }

    /** An accepted run. Another coordinator may just have accepted it, so a miss reads to the end of the log first. */
    public CompletableFuture<Optional<Run>> find(String id) {
        return peek(id).thenCompose(found -> {
                    if (found.filter(Run::isAccepted).isPresent()) {
                        return completedFuture(found);
                    }
                    requireKafka();
                    return follower.sync().thenCompose(synced -> peek(id));
                })
                .thenApply(found -> found.filter(Run::isAccepted));
    }

    /** The same, but reading to the end of the log unless the run has ended. */
    public CompletableFuture<Optional<Run>> latest(String id) {
        return find(id).thenCompose(found -> found.isEmpty() || found.get().hasEnded()
                ? completedFuture(found)
                : follower.sync().thenCompose(synced -> peek(id)));
    }

    /**
     * The run once it meets the condition, or as it stands when the time is up. Cancelling the future ends the watch.
     */
    public CompletableFuture<Run> await(Run run, Predicate<Run> condition, long waitMs) {
        if (waitMs == 0 || condition.test(run)) {
            return completedFuture(run);
        }
        CompletableFuture<Run> met = watch(run.id(), condition);
        if (!met.isDone()) {
            CompletableFuture<Boolean> due =
                    new CompletableFuture<Boolean>().completeOnTimeout(true, waitMs, MILLISECONDS);
            due.thenAccept(late -> {
                if (late) {
                    peekOr(run).thenAccept(met::complete);
                }
            });
            // Not cancelled, which would make two exceptions for every job.
            met.whenComplete((latest, failure) -> due.complete(false));
        }
        return met;
    }

    /** Ends the run as cancelled, with the best teams so far. One that has ended stays as it is. */
    public CompletableFuture<Run> cancel(Run run) {
        if (run.hasEnded()) {
            return completedFuture(run);
        }
        requireKafka();
        // The owner of a hold tells nobody when it starts, and may be about to book.
        boolean inWorkersHands = (run.status() == Status.RUNNING || run.header().books())
                && run.header().kind() != Kind.BATCH;
        return cluster.publisher()
                .send(cancelOf(run, Cancel.ALL))
                .thenCompose(sent -> await(run, Run::hasEnded, inWorkersHands ? CANCEL_PATIENCE_MS : 0))
                .thenCompose(latest -> latest.hasEnded()
                        ? completedFuture(latest)
                        : record(run.id(), Run::hasEnded, () -> Stopper.stop(cluster, run, Status.CANCELLED, null)));
    }

    @Override
    public void close() {
        timers.close();
        follower.close();
        index.close();
    }

    /** Names this process in the runs that it accepts. */
    String origin() {
        return origin;
    }

    Executor readers() {
        return readers;
    }

    /** What the index has now, claims included. */
    CompletableFuture<Optional<Run>> peek(String id) {
        Run recent = index.findRecent(id);
        return recent != null
                ? completedFuture(Optional.of(recent))
                : CompletableFuture.supplyAsync(() -> Optional.ofNullable(index.find(id)), readers);
    }

    /** Makes a write, and completes once it is in Kafka and the run shows it. */
    CompletableFuture<Run> record(String id, Predicate<Run> shown, Supplier<CompletableFuture<?>> write) {
        // The write touches the run even if it changes nothing, so a watch that starts before it cannot miss.
        CompletableFuture<Run> seen = watchers.watch(id, shown);
        try {
            return write.get()
                    .thenCompose(stored -> seen.orTimeout(READ_BACK_PATIENCE_MS, MILLISECONDS))
                    .whenComplete((run, failure) -> seen.cancel(false));
        } catch (RuntimeException | Error failure) {
            seen.cancel(false);
            throw failure;
        }
    }

    /** Workers remember a cancel for as long as a task of the run can still be running. */
    static Cancel cancelOf(Run run, int index) {
        return new Cancel(
                run.id(), index, run.header().expiresAt() + run.header().timeLimitMs());
    }

    private CompletableFuture<Run> peekOr(Run known) {
        return completedFuture(known.id())
                .thenCompose(this::peek)
                .handle((latest, failure) -> failure == null ? latest.orElse(known) : known);
    }

    private CompletableFuture<Run> watch(String id, Predicate<Run> condition) {
        CompletableFuture<Run> met = watchers.watch(id, condition);
        peek(id).whenComplete((found, failure) -> {
            if (failure != null) {
                met.completeExceptionally(failure);
            } else {
                found.filter(condition).ifPresent(met::complete);
            }
        });
        return met;
    }

    private void apply(List<Entry> entries) {
        List<Run> changed = index.apply(entries);
        counter.flush();
        changed.forEach(watchers::changed);
    }

    private void ended(Run run, JobLine result, long time, boolean wasRunning) {
        throughput.add(time);
        if (result.isBooked()) {
            calendarVersions.merge(
                    run.header().pool(), Objects.requireNonNullElse(result.job().calendarVersion(), 0L), Math::max);
        }
        boolean last = run.isSingle() || run.feedLength() == run.header().count();
        if (run.isRace() && time >= startedAt && (last || wasRunning)) {
            cluster.publisher().send(cancelOf(run, last ? Cancel.ALL : result.index()));
        }
        // Only the process that accepted a run counts it, so neither a replay nor a second coordinator counts it twice.
        if (run.header().origin().equals(origin)) {
            counter.add(run.header(), result);
            if (last) {
                report(run, result, time);
            }
        }
    }

    private static String outcome(Result result) {
        return result.status() + (result.reason() == null ? "" : ", " + result.reason());
    }

    private static String outcomes(Totals totals) {
        return Arrays.stream(Status.values())
                .filter(status -> totals.count(status) > 0)
                .map(status -> totals.count(status) + " " + status)
                .collect(Collectors.joining(", "));
    }

    private static void report(Run run, JobLine last, long time) {

        Level level = run.totals().count(Status.FAILED) > 0 ? Level.WARN : run.isSingle() ? Level.DEBUG : Level.INFO;
        if (LOG.isEnabledForLevel(level)) {
            try (MDC.MDCCloseable unused = MDC.putCloseable("job", run.id())) {
                LOG.atLevel(level)
                        .log(
                                "{} {} on pool {} ended after {} ms: {}",
                                run.header().kind(),
                                run.id(),
                                run.header().pool(),
                                time - run.header().acceptedAt(),
                                run.isSingle() ? outcome(last.job().result()) : outcomes(run.totals()));
            }
        }
    }
}
