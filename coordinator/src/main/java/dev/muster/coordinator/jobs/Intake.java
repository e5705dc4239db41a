package dev.muster.coordinator.jobs;

import static dev.muster.core.BadInputException.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.market.Past;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks a submission and puts it into Kafka. Nothing is sent unless all of it is valid.
 *
 * <p>A plain job's request and acceptance go out together. Anything else takes three steps: a claim, which is read back
 * so that the log decides between two bodies under one key; then the requests; then the acceptance. A retry after a
 * crash between them sends the requests again, and the first result of each task stands.
 */
public final class Intake {
    /** The client is never told of a batch faster than Kafka takes it, and the heap holds no more chunks than this. */
    private static final int CHUNKS_IN_FLIGHT = 64;

    private static final long GROUP_PATIENCE_MS = 50;
    private static final int LARGE_GROUP = 8;
    /** One slot solves a whole group, so one that takes longer than this had better be smaller. */
    private static final double QUICK_GROUP_MS = 10;

    private final Cluster cluster;
    private final Publisher publisher;
    private final JobLog log;
    private final QueueLimits limits;
    private final GroupCommit<Run> groups;
    /** Of the last job of the latest large group. */
    private volatile double recentSolveMs = Double.POSITIVE_INFINITY;

    public Intake(Cluster cluster, JobLog log, QueueLimits limits) {
        this.cluster = cluster;
        this.publisher = cluster.publisher();
        this.log = log;
        this.limits = limits;
        groups = new GroupCommit<>(publisher::together, this::resultsOf, log.readers(), GROUP_PATIENCE_MS);
    }

    /**
     * Completes once Kafka has all of it and this coordinator has read its acceptance.
     *
     * @param executor runs each pass over the tasks; the caller's thread must be fit for one too
     */
    public CompletableFuture<Run> submit(Submission submission, Executor executor) {
        String id = submission.newId();
        if (submission.idempotencyKey() == null) {
            return new Attempt(submission, id, null, executor).run();
        }
        Attempt attempt = new Attempt(submission, id, submission.fingerprint(), executor);
        // Looked up before any check, so a retry gets its job even if the pool has changed or the queue has filled.
        return log.peek(id)
                .thenComposeAsync(
                        found -> found.map(attempt::own).filter(Run::isAccepted).isPresent()
                                ? completedFuture(found.orElseThrow())
                                : attempt.run(),
                        executor);
    }

    /**
     * Under a flood of quick jobs, the trips to Kafka cost more than the jobs. The next group then also waits for the
     * results of this one, and is the larger for it.
     */
    private CompletableFuture<?> resultsOf(List<Run> group) {
        Run last = group.get(group.size() - 1);
        if (group.size() < LARGE_GROUP || !last.isAccepted()) {
            return completedFuture(null);
        }
        boolean quick = group.size() * recentSolveMs < QUICK_GROUP_MS;
        CompletableFuture<Void> ended = log.await(last, Run::hasEnded, GROUP_PATIENCE_MS)
                .thenAccept(run -> recentSolveMs =
                        run.hasEnded() ? FeedLines.job(run.job()).result().solveMs() : Double.POSITIVE_INFINITY);
        return quick ? ended : completedFuture(null);
    }

    /** One try at one submission. */
    private final class Attempt {
        private final Submission submission;
        private final RequestSettings request;
        private final Kind kind;
        private final String id;
        private final @Nullable String fingerprint;
        private final Executor executor;

        /** All the tasks, unless it is a batch. */
        private final List<Task> held = new ArrayList<>();

        private final long holdMs;
        private int count;

        Attempt(Submission submission, String id, @Nullable String fingerprint, Executor executor) {
            this.submission = submission;
            this.request = submission.request();
            this.kind = submission.kind();
            this.id = id;
            this.fingerprint = fingerprint;
            this.executor = executor;
            holdMs = Objects.requireNonNullElse(request.holdMs(), 0L);
        }

        CompletableFuture<Run> run() {
            log.requireKafka();
            long least = Objects.requireNonNullElse(request.minPoolVersion(), 0L);
            return cluster.pools()
                    .await(request.pool(), least)
                    .thenCombine(
                            cluster.bookings()
                                    .await(
                                            request.pool(),
                                            Objects.requireNonNullElse(request.minCalendarVersion(), 0L)),
                            (pool, calendar) -> pool)
                    .thenComposeAsync(pool -> run(pool.orElseThrow(() -> unknownPool(request.pool()))), executor);
        }

        private CompletableFuture<Run> run(StoredPool pool) {
            long expiryMs = expiryMs();
            Ticket.checkHold(
                    holdMs,
                    kind == Kind.JOB || kind == Kind.ALLOCATION,
                    request.options().solver());
            if (kind == Kind.ALLOCATION) {
                Allocation.check(request.options());
            }
            submission.tasks().forEach(task -> check(pool, task));
            if (kind == Kind.TRAINING && request.options().foresight()) {
                Past.check(held);
            }
            if (count == 0 && kind != Kind.TRAINING) {
                throw new BadInputException("invalid-value", "tasks must list at least one task");
            }
            checkRoom();
            long now = System.currentTimeMillis();
            if (kind == Kind.JOB && fingerprint == null) {
                Ticket ticket = ticket(pool, now, now + expiryMs);
                return record(
                        Run::isAccepted,
                        () -> CompletableFuture.allOf(publisher.send(header(ticket, true)), send(pool, ticket)));
            }
            return record(
                            claimed -> log.index().forgetAt(claimed) > now,
                            () -> publisher.send(header(ticket(pool, now, now + expiryMs), false)))
                    .thenComposeAsync(
                            claimed -> {
                                if (own(claimed).isAccepted()) {
                                    return completedFuture(claimed);
                                }
                                Ticket ticket = ticket(pool, claimed.header().acceptedAt(), now + expiryMs);
                                return record(
                                        Run::isAccepted,
                                        () -> send(pool, ticket)
                                                .thenCompose(sent -> publisher.send(header(ticket, true))));
                            },
                            executor);
        }

        /** Single jobs that arrive together share their trips to Kafka. */
        private CompletableFuture<Run> record(Predicate<Run> shown, Supplier<CompletableFuture<?>> write) {
            return kind == Kind.JOB ? groups.write(() -> log.record(id, shown, write)) : log.record(id, shown, write);
        }

        private Run own(Run run) {
            if (!Objects.equals(run.header().fingerprint(), fingerprint)) {
                throw new BadInputException(
                        "idempotency-key-reused", "this Idempotency-Key has been used with a different request");
            }
            return run;
        }

        private void check(StoredPool pool, Task task) {
            Submission.Replacement replacement = submission.replacement();
            if (replacement == null) {
                Problem.check(pool.pool(), task, request.options());
            } else if (!replacement.booking().wasReplacedUnder(id)) {
                // A first try may have made the replacement, and died before its acceptance was written.
                replacement.booking().requireReplaceable(replacement.expert(), System.currentTimeMillis());
            }
            if (holdMs > 0) {
                Terms.requireNotEnded(task, System.currentTimeMillis());
            }
            if (kind != Kind.BATCH) {
                if (count == limits.jointTasks()) {
                    throw Limits.exceeded("the number of tasks", "jointTasks", limits.jointTasks());
                }
                held.add(task);
            }
            count++;
        }

        private void checkRoom() {
            Backlog backlog = log.index().backlog();
            if (kind == Kind.BATCH && count > limits.queuedTasks()) {
                throw Limits.exceeded("the number of tasks", "queuedTasks", limits.queuedTasks());
            }
            if (kind == Kind.BATCH && backlog.batchTasks() + count > limits.queuedTasks()) {
                throw full(backlog.batchTasks() + " tasks of batches", "queuedTasks", limits.queuedTasks());
            }
            if (kind != Kind.BATCH && backlog.jobs() >= limits.queuedJobs()) {
                throw full(backlog.jobs() + " jobs", "queuedJobs", limits.queuedJobs());
            }
        }

        /** Half the retention at most, which leaves the other half to read the outcome. */
        private long expiryMs() {
            long most = cluster.settings().retentionMs() / 2;
            Long asked = request.expiresInMs();
            if (asked != null && asked > most) {
                throw new BadInputException(
                        "invalid-value",
                        "expiresInMs must be at most " + most + ", half the retention, but is " + asked);
            }
            return asked == null ? Math.min(limits.expiryMs(), most) : asked;
        }

        private Ticket ticket(StoredPool pool, long acceptedAt, long expiresAt) {
            return new Ticket(
                    id,
                    pool.name(),
                    pool.version(),
                    acceptedAt,
                    expiresAt,
                    request.options(),
                    fingerprint,
                    log.calendarVersion(pool.name()),
                    holdMs);
        }

        private Accepted header(Ticket ticket, boolean complete) {
            Submission.Replacement replacement = submission.replacement();
            return new Accepted(
                    id,
                    kind,
                    ticket.pool(),
                    request.options().solver(),
                    kind == Kind.JOB ? held.get(0).id() : null,
                    kind == Kind.TRAINING ? 1 : count,
                    request.options().timeLimitMs(),
                    ticket.acceptedAt(),
                    ticket.expiresAt(),
                    fingerprint,
                    complete,
                    log.origin(),
                    request.options().goal(),
                    holdMs > 0 || replacement != null,
                    replacement == null ? null : replacement.booking().id());
        }

        private CompletableFuture<?> send(StoredPool pool, Ticket ticket) {
            int maxLoad = request.maxLoad() == RequestSettings.NO_MAX_LOAD ? 0 : request.maxLoad();
            Submission.Replacement replacement = submission.replacement();
            if (replacement != null) {
                return publisher.send(
                        new Request.Replace(ticket, replacement.booking().id(), replacement.expert(), History.NONE));
            }
            return switch (kind) {
                case JOB -> publisher.send(Request.job(ticket, held.get(0)));
                case ALLOCATION -> publisher.send(Request.allocate(ticket, held, maxLoad));
                case TRAINING -> publisher.send(Request.train(ticket, held));
                case BATCH -> sendChunks(pool, ticket);
            };
        }

        private CompletableFuture<Void> sendChunks(StoredPool pool, Ticket ticket) {
            Queue<CompletableFuture<?>> inFlight = new ArrayDeque<>();

            Chunker chunker = new Chunker(pool.pool(), request.options(), count, (tasks, first) -> {
                while (inFlight.size() >= 2 * CHUNKS_IN_FLIGHT) {
                    inFlight.remove().join();
                }
                inFlight.add(publisher.send(Request.chunk(ticket, first, tasks)));
                inFlight.add(publisher.send(new JobEvent.Queued(
                        id, fingerprint, first, tasks.stream().map(Task::id).toList())));
            });
            publisher.together(() -> {
                submission.tasks().forEach(chunker::add);
                chunker.flush();
            });
            return CompletableFuture.allOf(inFlight.toArray(CompletableFuture<?>[]::new));
        }
    }

    public static BadInputException unknownPool(String name) {
        return new BadInputException("unknown-pool", "there is no pool " + quote(name));
    }

    private static TryLaterException full(String waiting, String name, long limit) {
        return TryLaterException.queueFull(
                "the queue is full: " + waiting + " are waiting, and the limit \"" + name + "\" is " + limit);
    }
}
