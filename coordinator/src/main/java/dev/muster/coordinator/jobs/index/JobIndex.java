package dev.muster.coordinator.jobs.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.coordinator.jobs.index.Keys.Part;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.coordinator.jobs.lifecycle.Binary;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Progress;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Status;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.Outline;
import java.io.DataInput;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every run that is not yet forgotten, on disk. It is a function of the jobs topic alone, so it may be deleted at any
 * time. Thread-safe; all but {@link #backlog} and {@link #findRecent} may block.
 */
public final class JobIndex {
    /** No chunk is larger, which bounds the search for a task's id. */
    public static final int MOST_TASKS_OF_CHUNK = 1024;

    private static final Logger LOG = LoggerFactory.getLogger(JobIndex.class);

    /** Kafka too keeps a job for about this long after its retention. */
    private static final long PURGE_PAUSE_MS = Duration.ofHours(6).toMillis();

    private final Store store;
    private final RecentRuns recent = new RecentRuns();
    private final long retentionMs;
    private final LongSupplier clock;
    private final IndexUpdate.Listener listener;
    private volatile Backlog backlog;

    /** No timer is due before this, which spares most checks a seek through deleted ones. */
    private long earliestTimer;

    /** Opens the index in the folder, and drops it if it was built from another topic or with another retention. */
    public JobIndex(Path folder, String topicId, long retentionMs, LongSupplier clock, IndexUpdate.Listener listener) {
        String retention = retentionMs == KafkaSettings.DEFAULT_RETENTION_MS ? "" : " " + retentionMs;
        store = Store.open(folder, (Keys.FORMAT_VERSION + " " + topicId + retention).getBytes(UTF_8));
        this.retentionMs = retentionMs;
        this.clock = clock;
        this.listener = listener;
        byte[] stored = store.get(Keys.BACKLOG);
        backlog = stored == null ? Backlog.NONE : Binary.unpack(stored, Backlog::read);
    }

    public Backlog backlog() {
        return backlog;
    }

    /** Rids the files of forgotten runs, unless that was done lately. It rewrites the whole index. */
    public void purge() {
        store.purge(Math.min(retentionMs, PURGE_PAUSE_MS));
    }

    /** The run, even if it is only claimed. */
    public @Nullable Run find(String id) {
        Run run = recent.get(id);
        byte[] stored = run == null ? store.get(Keys.of(id, Part.STATE)) : null;
        return unlessForgotten(stored == null ? run : Binary.unpack(stored, Run::read));
    }

    /** The same if the run is a single job that has just changed, and else null. Never blocks. */
    public @Nullable Run findRecent(String id) {
        return unlessForgotten(recent.get(id));
    }

    public long forgetAt(Run run) {
        return run.header().acceptedAt() + retentionMs;
    }

    /** Entries of the run's feed from a position: at most {@code most}, and not much more than {@code bytes}. */
    public FeedLines feed(Run run, int from, int most, int bytes) {
        int wanted = Math.min(most, run.feedLength() - from);
        byte[] prefix = Keys.of(run.id(), Part.FEED);
        byte[] first = wanted <= 0 ? null : store.floor(prefix, Keys.of(run.id(), Part.FEED, from));
        FeedLines.Builder lines = new FeedLines.Builder();
        if (first != null) {
            store.scan(prefix, first, (key, block) -> {
                lines.add(block, from + lines.count() - Keys.number(key, 1), wanted - lines.count());
                return lines.count() < wanted && lines.bytes() < bytes;
            });
        }
        if (run.isSingle()
                && run.hasEnded()
                && lines.count() < wanted
                && from + lines.count() == run.feedLength() - 1) {
            lines.addLine(run.job());
        }
        return lines.build();
    }

    /** One job of a batch or of an allocation that has ended, as JSON. */
    public Optional<byte[]> job(Run run, int index) {
        Progress progress = progress(run, index);
        if (progress != null) {
            return Optional.of(FeedLines.json(progress.as(Status.RUNNING, null)));
        }
        byte[] result = result(run, index);
        String taskId = result == null ? taskId(run, index) : null;
        return Optional.ofNullable(
                taskId == null ? result : FeedLines.json(run.blank(index, taskId, Status.QUEUED, null)));
    }

    /** The best allocation so far, as JSON. */
    public byte[] allocation(Run run) {
        byte[] stored = store.get(Keys.of(run.id(), Part.ALLOCATION));
        if (stored != null) {
            return stored;
        }
        AllocationJob queued = new AllocationJob(run.id(), Allocation.without(Status.QUEUED, null), null);
        return Json.bytes(generator -> JobJson.writeAllocation(generator, queued));
    }

    /** Batches or allocations, newest first, starting behind the run {@code after}. */
    public List<Run> recent(Kind kind, @Nullable Run after, Predicate<Run> wanted, int most) {
        byte[] prefix = Keys.listing(kind);
        byte[] first =
                after == null ? prefix : Keys.listing(kind, after.header().acceptedAt(), after.id() + '\0');
        List<Run> runs = new ArrayList<>();
        store.scan(prefix, first, (key, id) -> {
            Run run = find(new String(id, UTF_8));
            if (run != null && wanted.test(run)) {
                runs.add(run);
            }
            return runs.size() < most;
        });
        return runs;
    }

    public @Nullable Progress progress(Run run, int index) {
        byte[] stored = store.get(Keys.of(run.id(), Part.PROGRESS, index));
        return stored == null ? null : Binary.unpack(stored, Progress::read);
    }

    /** Where to go on reading each partition. */
    public Map<Integer, Long> nextOffsets() {
        Map<Integer, Long> offsets = new HashMap<>();
        store.scan(Keys.OFFSETS, Keys.OFFSETS, (key, offset) -> {
            offsets.put(Keys.number(key, 1), Binary.unpack(offset, DataInput::readLong));
            return true;
        });
        return offsets;
    }

    /** Applies the entries and their offsets together, and returns the runs that they touched. */
    public List<Run> apply(List<Entry> entries) {
        return change(entries, update -> entries.forEach(entry -> apply(entry, update)));
    }

    /** The earliest timers that are due. Each comes again until it is retired or postponed. */
    public synchronized List<Timer> due(int most) {
        long now = clock.getAsLong();
        List<Timer> due = new ArrayList<>();
        if (earliestTimer <= now) {
            long[] next = {Long.MAX_VALUE};
            store.scan(Keys.TIMERS, new Timer(earliestTimer, "", 0).key(), (key, nothing) -> {
                Timer timer = Timer.of(key);
                next[0] = Math.min(next[0], timer.dueAt());
                return timer.dueAt() <= now && due.add(timer) && due.size() < most;
            });
            earliestTimer = next[0];
        }
        return due;
    }

    /** Returns once a timer may be due, or after this long. */
    public synchronized void awaitTimer(long mostMs) throws InterruptedException {
        long deadline = clock.getAsLong() + mostMs;
        for (long left; (left = Math.min(deadline, earliestTimer) - clock.getAsLong()) > 0; ) {
            wait(left);
        }
    }

    public void changeTimers(Consumer<IndexUpdate> changes) {
        change(List.of(), changes);
    }

    public void close() {
        store.close();
    }

    private synchronized List<Run> change(List<Entry> entries, Consumer<IndexUpdate> changes) {
        List<Run> touched = new ArrayList<>();
        IndexUpdate update = store.change(transaction -> {
            IndexUpdate begun = new IndexUpdate(transaction, recent, backlog, retentionMs, clock.getAsLong(), listener);
            changes.accept(begun);
            touched.addAll(begun.finish());
            Map<Integer, Long> offsets = new HashMap<>();
            entries.forEach(entry -> offsets.put(entry.partition(), entry.offset() + 1));
            offsets.forEach((partition, next) ->
                    transaction.put(Keys.offset(partition), Binary.pack(out -> out.writeLong(next))));
            return begun;
        });
        touched.forEach(recent::stored);
        backlog = update.backlog();
        if (update.earliestTimer() < earliestTimer) {
            earliestTimer = update.earliestTimer();
            notifyAll();
        }
        return touched;
    }

    private @Nullable Run unlessForgotten(@Nullable Run run) {
        return run == null || forgetAt(run) <= clock.getAsLong() ? null : run;
    }

    private static void apply(Entry entry, IndexUpdate update) {
        byte[] bytes = entry.value();
        try {
            if (bytes != null) {
                update.apply(JobEvent.decode(bytes, entry.headers().get(Outline.HEADER)), entry.timestamp(), bytes);
            }
        } catch (BadInputException unreadable) {
            LOG.warn(
                    "Skipped record {} of partition {} of the jobs topic: {}",
                    entry.offset(),
                    entry.partition(),
                    unreadable.getMessage());
        }
    }

    private byte @Nullable [] result(Run run, int index) {
        byte[] prefix = Keys.of(run.id(), Part.FINDER, index / StoredTaskRecords.FINDER_RANGE);
        FeedLines.Builder found = new FeedLines.Builder();
        store.scan(prefix, prefix, (key, nothing) -> {
            byte[] block = requireNonNull(store.get(Keys.of(run.id(), Part.FEED, Keys.number(key, 1))));
            int entry = FeedLines.find(block, index);
            if (entry >= 0) {
                found.add(block, entry, 1);
            }
            return entry < 0;
        });
        return found.count() == 0 ? null : found.build().split().get(0);
    }

    private @Nullable String taskId(Run run, int index) {
        byte[] prefix = Keys.of(run.id(), Part.TASK_IDS);
        List<String> found = new ArrayList<>();
        store.scan(prefix, Keys.of(run.id(), Part.TASK_IDS, Math.max(0, index - MOST_TASKS_OF_CHUNK)), (key, ids) -> {
            int first = Keys.number(key, 2);
            if (first <= index && index < first + Keys.number(key, 1)) {
                found.add(StoredTaskRecords.taskIds(ids).get(index - first));
            }
            return found.isEmpty() && first <= index;
        });
        return found.isEmpty() ? null : found.get(0);
    }
}
