package dev.muster.bench.scale;

import dev.muster.bench.data.MadeUpBookings;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.KafkaSettings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;

/** What ten times the bookings cost a service that starts: the time to replay them, and their heap. */
final class RestartTrial {
    private static final String POOL = "booked";
    private static final int A_RECORD = 1000;
    private static final int REPEATS = 3;

    private record Costs(double seconds, double heapBytes) {}

    private RestartTrial() {}

    static void run(Processes processes, Figures figures, int bookings) {
        Pool pool = new MadeUpMarket(2000, 0).pool(bookings / 10).build();
        Costs small = measure(processes, figures, pool, bookings / 10);
        Costs large = measure(processes, figures, pool, bookings);
        figures.ratio("growth of restart time", large.seconds(), small.seconds());
        figures.ratio("growth of heap", large.heapBytes(), small.heapBytes());
    }

    /** The roster is not stored, and no process is started, so that neither hides the growth behind a fixed cost. */
    private static Costs measure(Processes processes, Figures figures, Pool pool, int bookings) {
        KafkaSettings kafka = KafkaSettings.of(processes.kafka(), "restart-" + bookings + ".");
        write(kafka, pool, bookings);
        Costs[] runs = new Costs[REPEATS];
        Arrays.setAll(runs, unused -> restart(kafka, bookings));
        Arrays.sort(runs, Comparator.comparingDouble(Costs::seconds));
        Costs median = runs[REPEATS / 2];
        figures.add(bookings + " bookings: restart", median.seconds(), "s");
        figures.add(bookings + " bookings: heap", median.heapBytes() / (1 << 20), "MiB");
        return median;
    }

    private static void write(KafkaSettings kafka, Pool pool, int bookings) {
        try (Cluster cluster = Cluster.connect(kafka, new SimpleMeterRegistry())) {
            cluster.caughtUp().join();
            List<Change.Draft> drafts = new ArrayList<>();
            MadeUpBookings.book(pool.size(), bookings, (task, team) -> {
                drafts.add(draft(task, team, pool));
                if (drafts.size() == A_RECORD) {
                    flush(cluster, drafts);
                }
            });
            flush(cluster, drafts);
        }
    }

    private static Change.Draft draft(Task task, List<String> team, Pool pool) {
        Lineup lineup = new Lineup(team, List.of(), List.of());
        Terms terms = Terms.of(task, Options.DEFAULTS, System.currentTimeMillis(), 0, null, null);
        return new Change.Draft(UUID.randomUUID().toString(), terms, lineup, lineup.capacities(pool));
    }

    private static void flush(Cluster cluster, List<Change.Draft> drafts) {
        if (!drafts.isEmpty()) {
            cluster.bookings()
                    .change(POOL, new Change.Book(List.copyOf(drafts), 0))
                    .join();
            drafts.clear();
        }
    }

    private static Costs restart(KafkaSettings kafka, int bookings) {
        long before = PoolTrial.liveHeap();
        long start = System.nanoTime();
        try (Cluster cluster = Cluster.connect(kafka, new SimpleMeterRegistry())) {
            cluster.caughtUp().join();
            double seconds = (System.nanoTime() - start) / 1e9;
            int found = cluster.bookings().count(POOL, Booking.State.CONFIRMED);
            if (found != bookings) {
                throw new IllegalStateException("a restart found " + found + " of " + bookings + " bookings");
            }
            return new Costs(seconds, PoolTrial.liveHeap() - before);
        }
    }
}
