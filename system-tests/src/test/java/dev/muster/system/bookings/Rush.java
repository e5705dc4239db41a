package dev.muster.system.bookings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.messaging.kafka.Threads;
import dev.muster.system.bookings.HistoryChecker.Listed;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.SoftAssertions;

/** One seeded run: 64 callers compete for one small pool while faults strike and its roster is replaced. */
final class Rush implements AutoCloseable {
    private static final int CALLERS = 64;
    private static final int ACTS_BETWEEN_FAULTS = 3 * CALLERS;
    private static final int PAGE = 1000;

    /** How long a hold that lost the race for its job's result may take to be released. */
    private static final Duration SETTLING = Duration.ofMinutes(1);

    private final Servers servers;
    private final Random random;
    private final String pool;
    private final LogChecker log;
    private final List<Booker> bookers = new ArrayList<>();
    private final List<CompletableFuture<?>> callers = new ArrayList<>();
    private final AtomicInteger acts = new AtomicInteger();
    private volatile boolean calm;

    Rush(Servers servers, long seed) {
        this.servers = servers;
        random = new Random(seed);
        pool = "seed-" + seed;
        log = new LogChecker(pool);
        servers.log().addListener(log);
        replaceRoster();
        servers.coordinators()
                .forEach(api -> Wait.until(
                        "the pool is known", () -> api.get("/v1/pools/" + pool).status() == 200));
        for (int number = 0; number < CALLERS; number++) {
            Booker booker = new Booker(servers, pool, "caller" + number, new Random(random.nextLong()));
            bookers.add(booker);
            callers.add(CompletableFuture.runAsync(
                    () -> {
                        while (!calm) {
                            booker.act();
                            acts.incrementAndGet();
                        }
                    },
                    work -> Threads.named("caller").newThread(work).start()));
        }
        awaitProgress();
    }

    void kill(Servers.Kind kind, int index) {
        survive(() -> servers.killAndRestart(kind, index));
    }

    void freeze(Servers.Kind kind, int index) {
        survive(() -> servers.freezeAndThaw(kind, index));
    }

    void survive(Runnable fault) {
        fault.run();
        replaceRoster();
        awaitProgress();
    }

    /** Ends the load, and checks the whole history against each coordinator. Returns how often each outcome came up. */
    Map<String, Integer> verify() {
        calm = true;
        callers.forEach(Wait::of);
        bookers.parallelStream()
                .forEach(booker -> booker.holds.stream()
                        .filter(hold -> hold.key().hashCode() % 4 == 0)
                        .forEach(this::repeat));
        List<Story> stories =
                bookers.stream().flatMap(booker -> booker.stories.stream()).toList();
        assertThat(stories.stream().map(Story::id)).doesNotHaveDuplicates();
        HistoryChecker checker = new HistoryChecker(stories, Roster::capacity);
        Wait.of(servers.log().sync());
        SoftAssertions.assertSoftly(all -> {
            all.assertThat(log.faults()).as("the log of %s", pool).isEmpty();
            all.assertThat(log.bookings()).isGreaterThanOrEqualTo(stories.size());
            servers.coordinators()
                    .forEach(api -> all.assertThat(settledFaults(checker, api))
                            .as("the history of %s", pool)
                            .isEmpty());
        });

        Map<String, Integer> outcomes = new TreeMap<>(Map.of("an expert was full", (int) checker.timesFull()));
        bookers.forEach(
                booker -> booker.outcomes.forEach((outcome, count) -> outcomes.merge(outcome, count, Integer::sum)));
        assertThat(outcomes.get("an expert was full")).isPositive();
        assertThat(outcomes)
                .containsKeys("hold: held", "confirm: ok", "release: ok", "replace: done", "book a team: not-free");
        return outcomes;
    }

    @Override
    public void close() {
        servers.log().removeListener(log);
        calm = true;
    }

    private void replaceRoster() {
        servers.call("PUT", "/v1/pools/" + pool, Roster.edition(random)).ok();
    }

    private void awaitProgress() {
        int wanted = acts.get() + ACTS_BETWEEN_FAULTS;
        Wait.until("the callers go on", () -> {
            callers.stream().filter(CompletableFuture::isDone).forEach(Wait::of);
            return acts.get() >= wanted;
        });
    }

    /** If this booked again, the last list would show a booking that no caller knows. */
    private void repeat(Booker.Hold hold) {
        assertThat((Object) servers.call("POST", "/v1/jobs?wait=10s", hold.body(), "Idempotency-Key", hold.key())
                        .ok())
                .isEqualTo(hold.job());
    }

    /** Waits only for stray holds to be released, as no other fault can go away. */
    private List<String> settledFaults(HistoryChecker checker, Api api) {
        long deadline = System.nanoTime() + SETTLING.toNanos();
        while (true) {
            List<String> faults = checker.faults(list(api), System.currentTimeMillis());
            if (faults.isEmpty()
                    || !faults.get(0).startsWith(HistoryChecker.STRAY)
                    || System.nanoTime() - deadline > 0) {
                return faults.stream().limit(10).toList();
            }
            Threads.pause(Duration.ofSeconds(1));
        }
    }

    private Map<String, Listed> list(Api api) {
        Map<String, Listed> listed = new HashMap<>();
        for (int offset = 0; ; offset += PAGE) {
            JsonNode page = api.get("/v1/pools/" + pool + "/bookings?limit=" + PAGE + "&offset=" + offset)
                    .ok();
            page.get("bookings")
                    .forEach(booking -> listed.put(
                            booking.get("id").asText(),
                            new Listed(booking.get("status").asText(), Booker.team(booking))));
            if (offset + PAGE >= page.get("total").asInt()) {
                return listed;
            }
        }
    }
}
