package dev.muster.coordinator.jobs.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.coordinator.jobs.index.Keys.Part;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.coordinator.jobs.lifecycle.Binary;
import dev.muster.coordinator.jobs.lifecycle.Lifecycle;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobLine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One transaction on the index: it loads each run once, passes it its events, and stores it once. */
public final class IndexUpdate {
    /** A single job's request and acceptance are sent together, so its result can win by a little. */
    private static final long EARLY_EVENTS_KEPT_MS = 600_000;

    private static final byte[] NOTHING = {};

    /** Hears of each task's final result, once. */
    public interface Listener {
        /** The flag says whether any worker had told of working on the task. */
        void ended(Run run, JobLine result, long time, boolean wasRunning);
    }

    private record Open(Run run, StoredTaskRecords records) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Early(long time, byte[] event) {}

    private final Store.Transaction transaction;
    private final RecentRuns recent;
    private final long retentionMs;
    private final long now;
    private final Listener listener;
    private final Map<String, Open> open = new HashMap<>();
    private Backlog backlog;
    private long earliestTimer = Long.MAX_VALUE;
    private long eventTime;

    IndexUpdate(
            Store.Transaction transaction,
            RecentRuns recent,
            Backlog backlog,
            long retentionMs,
            long now,
            Listener listener) {
        this.transaction = transaction;
        this.recent = recent;
        this.backlog = backlog;
        this.retentionMs = retentionMs;
        this.now = now;
        this.listener = listener;
    }

    /** @param bytes the event as it was in the log */
    void apply(JobEvent event, long time, byte[] bytes) {
        if (time + retentionMs <= now) {
            return;
        }
        Open current = load(event.id());
        if (event instanceof Accepted accepted && (current == null || accepted.acceptedAt() >= forgetAt(current.run))) {
            begin(accepted, current != null);
        } else if (current == null) {
            keepEarly(event.id(), new Early(time, bytes));
        } else {
            advance(current, event, time);
        }
    }

    /** Removes a timer that has fired, and with a {@link Timer#FORGET} whatever is due to be forgotten. */
    public void retire(Timer timer) {
        transaction.delete(timer.key());
        if (timer.index() == Timer.FORGET) {
            Open current = load(timer.id());
            if (current == null || forgetAt(current.run) <= now) {
                erase(timer.id());
            } else {
                schedule(new Timer(forgetAt(current.run), timer.id(), Timer.FORGET));
            }
        }
    }

    /** Stores and returns the runs that were touched. */
    List<Run> finish() {
        for (Open each : open.values()) {
            each.records.flush();
            transaction.put(Keys.of(each.run.id(), Part.STATE), Binary.pack(each.run::write));
            backlog = backlog.plus(Backlog.of(each.run));
        }
        transaction.put(Keys.BACKLOG, Binary.pack(backlog::write));
        return open.values().stream().map(Open::run).toList();
    }

    Backlog backlog() {
        return backlog;
    }

    long earliestTimer() {
        return earliestTimer;
    }

    private void begin(Accepted header, boolean replaces) {
        String id = header.id();
        Run run = new Run(header);
        if (forgetAt(run) <= now) {
            return;
        }
        List<Early> early = takeEarly(id);
        if (replaces) {
            erase(id);
        }
        Open fresh = open(run);
        schedule(new Timer(forgetAt(run), id, Timer.FORGET));
        // Nothing is sent before a claim is in the log, so what precedes a claim is from an earlier use of the id.
        if (header.complete()) {
            onAccepted(run);
            early.forEach(held -> advance(fresh, JobEvent.decode(held.event), held.time));
        }
    }

    private void advance(Open current, JobEvent event, long time) {
        Run run = current.run;
        boolean wasAccepted = run.isAccepted();
        boolean hadEnded = run.hasEnded();
        eventTime = time;
        Lifecycle.apply(run, event, time, current.records);
        if (run.isAccepted() && !wasAccepted) {
            onAccepted(run);
        } else if (run.hasEnded() && !hadEnded) {
            transaction.withdraw(expiry(run).key());
        }
    }

    private void onAccepted(Run run) {
        if (!run.hasEnded()) {
            schedule(expiry(run));
        }
        if (!run.isSingle()) {
            transaction.put(listing(run), run.id().getBytes(UTF_8));
        }
    }

    private void keepEarly(String id, Early early) {
        int count = earlyCount(id);
        if (count == 0) {
            schedule(new Timer(early.time + Math.min(retentionMs, EARLY_EVENTS_KEPT_MS), id, Timer.FORGET));
        }
        transaction.put(Keys.of(id, Part.EARLY), Binary.pack(out -> out.writeInt(count + 1)));
        transaction.put(Keys.of(id, Part.EARLY, count), Binary.pack(out -> {
            out.writeLong(early.time);
            Binary.writeBytes(out, early.event);
        }));
    }

    private List<Early> takeEarly(String id) {
        Early[] early = new Early[earlyCount(id)];
        for (int number = 0; number < early.length; number++) {
            byte[] stored = requireNonNull(transaction.get(Keys.of(id, Part.EARLY, number)));
            early[number] = Binary.unpack(stored, in -> new Early(in.readLong(), Binary.readBytes(in)));
        }
        if (early.length > 0) {
            transaction.deleteAll(Keys.of(id, Part.EARLY));
        }
        return List.of(early);
    }

    private int earlyCount(String id) {
        byte[] stored = transaction.get(Keys.of(id, Part.EARLY));
        return stored == null ? 0 : Binary.unpack(stored, in -> in.readInt());
    }

    private void erase(String id) {
        recent.drop(id);
        Open gone = open.remove(id);
        if (gone != null && !gone.run.isSingle()) {
            transaction.delete(listing(gone.run));
        }
        transaction.deleteAll(Keys.run(id));
    }

    /** An open run is left out of the backlog until {@link #finish} counts it anew. */
    private @Nullable Open load(String id) {
        Open current = open.get(id);
        if (current != null) {
            return current;
        }
        Run run = stored(id);
        if (run == null) {
            return null;
        }
        backlog = backlog.minus(Backlog.of(run));
        return open(run);
    }

    private @Nullable Run stored(String id) {
        Run known = recent.get(id);
        if (known != null) {
            // Others may be reading the original.
            return known.copy();
        }
        byte[] stored = transaction.get(Keys.of(id, Part.STATE));
        return stored == null ? null : Binary.unpack(stored, Run::read);
    }

    private Open open(Run run) {
        Open current = new Open(
                run,
                new StoredTaskRecords(
                        transaction,
                        run,
                        result -> listener.ended(run, result, eventTime, run.isRunning(result.index())),
                        this::schedule));
        open.put(run.id(), current);
        return current;
    }

    private void schedule(Timer timer) {
        transaction.put(timer.key(), NOTHING);
        earliestTimer = Math.min(earliestTimer, timer.dueAt());
    }

    public void postpone(Timer timer, long dueAt) {
        transaction.delete(timer.key());
        schedule(new Timer(dueAt, timer.id(), timer.index()));
    }

    private long forgetAt(Run run) {
        return run.header().acceptedAt() + retentionMs;
    }

    private static Timer expiry(Run run) {
        return new Timer(run.header().expiresAt(), run.id(), Timer.EXPIRY);
    }

    private static byte[] listing(Run run) {
        return Keys.listing(run.header().kind(), run.header().acceptedAt(), run.id());
    }
}
