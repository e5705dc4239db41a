package dev.muster.coordinator.bookings;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.muster.coordinator.jobs.Intake;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.coordinator.jobs.TryLaterException;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.calendar.Availability;
import dev.muster.core.calendar.Calendar;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Decision;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Lineups;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.MemberId;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes, confirms and releases bookings for clients. No method blocks; the executors run what does. */
public final class BookingService {
    private static final long JOB_PATIENCE_MS = 5000;
    private static final Options OF_A_GIVEN_TEAM =
            Options.builder().goal(Goal.COVERAGE).explain(true).build();

    private final Cluster cluster;
    private final Bookings bookings;
    private final JobLog log;
    private final SolvedTeams solved;
    private final Counter conflicts;

    public BookingService(Cluster cluster, JobLog log, MeterRegistry registry) {
        this.cluster = cluster;
        this.bookings = cluster.bookings();
        this.log = log;
        solved = new SolvedTeams(cluster, log.index());
        conflicts = Counter.builder("muster.booking.conflicts")
                .description("Requests to book that were refused, as a member was not free")
                .register(registry);
    }

    /** The pool, once this coordinator has every change to it and to its bookings, and holds that are over have expired. */
    public CompletableFuture<StoredPool> current(String pool) {
        log.requireKafka();
        return cluster.pools()
                .latest(pool)
                .thenCombine(bookings.sync(), (found, read) -> found.orElseThrow(() -> Intake.unknownPool(pool)))
                .thenCompose(stored -> bookings.clear(pool, cluster.pools().deletedAt(pool))
                        .thenCompose(cleared -> bookings.expireDue(pool))
                        .thenApply(expired -> stored));
    }

    /** The booking as this coordinator has it. */
    public Booking find(String pool, String id) {
        Booking booking = bookings.find(pool, id);
        if (booking == null) {
            throw Booking.unknown(id);
        }
        return booking;
    }

    /** Books all of the request's teams or none. Under a key that has booked before, it gives those bookings. */
    public CompletableFuture<List<Booking>> book(
            StoredPool pool, BookingRequest request, @Nullable String key, Executor slow) {
        String stem = Submission.idOf(key == null ? null : pool.name() + "\n" + key);
        String fingerprint = key == null ? null : request.fingerprint();
        List<Booking> earlier = made(pool, stem, fingerprint);
        if (!earlier.isEmpty()) {
            return completedFuture(earlier);
        }
        return drafts(pool, request, stem, fingerprint, slow)
                .thenComposeAsync(
                        drafts -> bookings.change(pool.name(), new Change.Book(drafts, request.holdMs())), slow)
                .thenApply(decision -> {
                    List<Booking> booked = decision.repeated() ? made(pool, stem, fingerprint) : decision.bookings();
                    if (booked.isEmpty()) {
                        throw reusedKey("for a pool of this name that has since been deleted");
                    }
                    return booked;
                })
                .whenComplete((booked, failure) -> {
                    if (failure != null
                            && Failures.unwrap(failure) instanceof BadInputException refusal
                            && refusal.code().equals(Decision.NOT_FREE)) {
                        conflicts.increment();
                    }
                });
    }

    /** A hold is confirmed only once its job's standing result is known to name it. */
    public CompletableFuture<Booking> confirm(String pool, String id) {
        Booking booking = find(pool, id);
        String job = booking.terms().job();
        CompletableFuture<Boolean> disowned = job == null || booking.state() != Booking.State.HELD
                ? completedFuture(false)
                : log.find(job)
                        .thenCompose(run -> run.isEmpty() || !isJobOf(run.get(), booking)
                                ? completedFuture(false)
                                : log.await(run.get(), Run::hasEnded, JOB_PATIENCE_MS)
                                        .thenApply(BookingService::disowns));
        return disowned.thenCompose(unnamed -> unnamed ? release(pool, id) : completedFuture(booking))
                .thenCompose(checked -> bookings.change(pool, new Change.Confirm(id)))
                .thenApply(decision -> decision.bookings().get(0));
    }

    public CompletableFuture<Booking> release(String pool, String id) {
        Booking booking = find(pool, id);
        return booking.state().isActive()
                ? bookings.change(pool, new Change.Release(id))
                        .thenApply(decision -> decision.bookings().get(0))
                : completedFuture(booking);
    }

    /** False if the run is a later use of the id of the booking's job. */
    static boolean isJobOf(Run run, Booking booking) {
        return run.header().books()
                && run.header().acceptedAt() == booking.terms().acceptedAt();
    }

    private static boolean disowns(Run run) {
        if (!run.hasEnded()) {
            throw TryLaterException.unavailable("the job that made this hold has not ended yet");
        }
        return !run.isBooked();
    }

    private List<Booking> made(StoredPool pool, String stem, @Nullable String fingerprint) {
        List<Booking> made = new ArrayList<>();
        for (Booking next; (next = bookings.find(pool.name(), id(stem, made.size()))) != null; ) {
            if (!Objects.equals(next.terms().fingerprint(), fingerprint)) {
                throw reusedKey("with a different request");
            }
            made.add(next);
        }
        return made;
    }

    private CompletableFuture<List<Change.Draft>> drafts(
            StoredPool pool, BookingRequest request, String stem, @Nullable String fingerprint, Executor slow) {
        Task task = request.task();
        if (task != null) {
            return CompletableFuture.supplyAsync(
                    () -> {
                        Terms terms = Terms.of(
                                task, OF_A_GIVEN_TEAM, System.currentTimeMillis(), pool.version(), null, fingerprint);
                        requireFree(pool, task, terms, request.team());
                        Lineup lineup = Lineups.seat(pool.pool(), task, request.team());
                        return List.of(new Change.Draft(id(stem, 0), terms, lineup, lineup.capacities(pool.pool())));
                    },
                    slow);
        }
        return teams(pool, request, slow)
                .thenApplyAsync(
                        teams -> {
                            List<Change.Draft> drafts = new ArrayList<>();
                            for (SolvedTeams.Solved each : teams) {
                                Terms terms = Terms.of(
                                        each.task(),
                                        each.options(),
                                        each.acceptedAt(),
                                        pool.version(),
                                        null,
                                        fingerprint);
                                requireFree(
                                        pool, each.task(), terms, each.team().members());
                                drafts.add(Change.Draft.of(id(stem, drafts.size()), terms, each.team(), pool.pool()));
                            }
                            return drafts;
                        },
                        slow);
    }

    private CompletableFuture<List<SolvedTeams.Solved>> teams(StoredPool pool, BookingRequest request, Executor slow) {
        String allocation = request.allocation();
        if (allocation != null) {
            return run(
                            pool,
                            "allocation",
                            allocation,
                            allocation,
                            run -> run.header().kind() == JobEvent.Kind.ALLOCATION)
                    .thenApplyAsync(solved::allocation, slow);
        }
        String job = requireNonNull(request.job());
        MemberId member = MemberId.parse(job);
        int position = member != null ? member.index() : 0;
        return run(
                        pool,
                        "job",
                        job,
                        member != null ? member.run() : job,
                        run -> member != null
                                ? !run.isSingle() && position < run.header().count()
                                : run.header().kind() == JobEvent.Kind.JOB)
                .thenApplyAsync(run -> List.of(solved.job(run, position)), slow);
    }

    /** Another coordinator may have seen it end a moment ago, so one that has not is read to the end of the log. */
    private CompletableFuture<Run> run(StoredPool pool, String kind, String named, String id, Predicate<Run> fits) {
        return log.latest(id)
                .thenApply(found -> found.filter(fits)
                        .filter(run -> run.header().pool().equals(pool.name()))
                        .orElseThrow(() -> new BadInputException(
                                "unknown-" + kind,
                                "there is no " + kind + " " + quote(named) + " on pool " + quote(pool.name()))));
    }

    /** Checks what only the roster knows. The log checks the booked loads. */
    private static void requireFree(StoredPool stored, Task task, Terms terms, List<String> members) {
        Terms.requireNotEnded(task, System.currentTimeMillis());
        Pool pool = stored.pool();
        Availability free = terms.availability(pool, Calendar.EMPTY);
        List<String> reasons = new ArrayList<>();
        for (String member : members) {
            if (pool.indexOf(member) < 0) {
                throw new BadInputException(
                        "unknown-expert", "team names expert " + quote(member) + ", who is not in the pool");
            }
            Optional.ofNullable(free.whyNot(pool.indexOf(member))).ifPresent(reasons::add);
        }
        if (!reasons.isEmpty()) {
            throw new BadInputException(Decision.NOT_FREE, String.join("; ", reasons));
        }
    }

    private static String id(String stem, int number) {
        return number == 0 ? stem : Submission.idOf(stem + " " + number);
    }

    private static BadInputException reusedKey(String how) {
        return new BadInputException("idempotency-key-reused", "this Idempotency-Key has been used " + how);
    }
}
