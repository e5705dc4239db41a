package dev.muster.coordinator.jobs;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.problem.Charges;
import dev.muster.formats.JobRequest;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.models.PriceLists;
import dev.muster.messaging.pools.StoredPool;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Solves a job's request on this coordinator's own copy of the pool and its bookings, and stores nothing. Previews have
 * their own threads, for half of the cores, so no number of them can hold up a job.
 */
public final class Previews implements AutoCloseable {
    /** A worker's default short budget: what a job gets before it counts as slow. */
    static final long TIME_LIMIT_MS = 100;
    /** Whoever was typing has moved on by then. */
    private static final long MOST_WAIT_MS = 250;

    private static final int THREADS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    private static final int MOST_WAITING = 1024 * THREADS;
    private static final Matcher MATCHER = Matcher.exact();

    private record Known(StoredPool pool, CalendarVersion calendar) {}

    private final Cluster cluster;
    private final JobLog log;
    private final PriceLists prices;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, Threads.named("preview"));
    private final AtomicInteger waiting = new AtomicInteger();

    public Previews(Cluster cluster, JobLog log, PriceLists prices) {
        this.cluster = cluster;
        this.log = log;
        this.prices = prices;
        threads.execute(Previews::loadClasses);
    }

    /**
     * The answer as JSON. Never blocks.
     *
     * @param reader reads the request, which is part of the work that an overload turns away
     */
    public CompletableFuture<byte[]> answer(Supplier<JobRequest> reader) {
        CompletableFuture<byte[]> answer = new CompletableFuture<>();
        inTurn(answer, () -> begin(reader.get(), answer));
        return answer;
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void inTurn(CompletableFuture<byte[]> answer, Runnable step) {
        if (waiting.incrementAndGet() > MOST_WAITING) {
            waiting.decrementAndGet();
            answer.completeExceptionally(overloaded());
            return;
        }
        long dueBy = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(MOST_WAIT_MS);
        threads.execute(() -> {
            waiting.decrementAndGet();
            try {
                if (System.nanoTime() - dueBy > 0) {
                    throw overloaded();
                }
                // It is done already if its client has gone.
                if (!answer.isDone()) {
                    step.run();
                }
            } catch (RuntimeException | Error failure) {
                answer.completeExceptionally(failure);
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the answer.
    private void begin(JobRequest job, CompletableFuture<byte[]> answer) {
        CompletableFuture<Known> known = catchUp(checked(job.request()));
        if (known.isDone()) {
            answer.complete(solve(job, known.join()));
            return;
        }
        known.thenAccept(caughtUp -> inTurn(answer, () -> answer.complete(solve(job, caughtUp))))
                .exceptionally(failure -> {
                    answer.completeExceptionally(failure);
                    return null;
                });
    }

    private static RequestSettings checked(RequestSettings request) {
        if (request.holdMs() != null) {
            throw new BadInputException("unsupported", "a preview books nobody; send holdMs with a job");
        }
        if (!request.options().solver().isExact()) {
            throw new BadInputException(
                    "unsupported",
                    "a preview uses solver auto or exact; for "
                            + request.options().solver() + ", send a job");
        }
        return request;
    }

    /** Like a job, a preview sees every change that this coordinator has acknowledged. */
    private CompletableFuture<Known> catchUp(RequestSettings request) {
        String name = request.pool();
        long calendarVersion =
                Math.max(Objects.requireNonNullElse(request.minCalendarVersion(), 0L), log.calendarVersion(name));
        return cluster.pools()
                .await(name, Objects.requireNonNullElse(request.minPoolVersion(), 0L))
                .thenCombine(
                        cluster.bookings().await(name, calendarVersion),
                        (pool, calendar) -> new Known(pool.orElseThrow(() -> Intake.unknownPool(name)), calendar));
    }

    private byte[] solve(JobRequest job, Known known) {
        Options options = job.request().options();
        Control control = Control.within(Math.min(TIME_LIMIT_MS, options.timeLimitMs()));
        Schedule schedule = Schedule.of(known.calendar.calendar(), System.currentTimeMillis())
                .withPrices(options.foresight() ? prices.of(known.pool, options) : null);
        Charges.checkDates(job.task(), options);
        Result found = MATCHER.match(Problem.of(known.pool.pool(), job.task(), options, schedule), control);
        Result result = found.status() == Status.FAILED && control.shouldStop()
                ? found.withStatus(Status.FAILED, "a preview's time ran out before a team was found; send a job")
                : found;
        return Json.bytes(
                generator -> JobJson.writePreview(generator, result, known.pool.version(), known.calendar.shown()));
    }

    private static TryLaterException overloaded() {
        return TryLaterException.queueFull(
                "this coordinator has more previews than it can start within " + MOST_WAIT_MS + " ms");
    }

    /** That would otherwise use up the first preview's time. */
    private static void loadClasses() {
        Pool pool = Pool.of(Expert.of("a", 2, "x"), Expert.of("b", 2, "y"), Expert.of("c", 3, "x", "y"));
        Result result = MATCHER.match(
                pool,
                Task.of("t", "x", "y", "z"),
                Options.builder().explain(true).build());
        Json.bytes(generator -> JobJson.writePreview(generator, result, 0, null));
    }
}
