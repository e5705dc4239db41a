package dev.muster.coordinator.jobs.index;

import static java.util.Objects.requireNonNull;

import dev.muster.coordinator.jobs.index.Keys.Part;
import dev.muster.coordinator.jobs.lifecycle.Binary;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Progress;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.coordinator.jobs.lifecycle.TaskRecords;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.protocol.JobLine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A run's task records within one transaction. It writes results a block at a time, so call {@link #flush} at the end. */
final class StoredTaskRecords implements TaskRecords {
    /** One entry of {@link Part#FINDER} serves this many consecutive tasks. */
    static final int FINDER_RANGE = 1024;

    private static final int BLOCK_BYTES = 64 << 10;
    private static final byte[] NOTHING = {};

    private final Store.Transaction transaction;
    private final String id;
    private final boolean single;
    private final Consumer<JobLine> onFinal;
    private final Consumer<Timer> timers;
    private final List<JobLine> block = new ArrayList<>();
    private int blockPosition;
    private int blockBytes;

    StoredTaskRecords(Store.Transaction transaction, Run run, Consumer<JobLine> onFinal, Consumer<Timer> timers) {
        this.transaction = transaction;
        this.id = run.id();
        this.single = run.isSingle();
        this.onFinal = onFinal;
        this.timers = timers;
    }

    @Override
    public Progress progress(int index) {
        return Binary.unpack(requireNonNull(transaction.get(Keys.of(id, Part.PROGRESS, index))), Progress::read);
    }

    @Override
    public void putProgress(int index, Progress progress) {
        transaction.put(Keys.of(id, Part.PROGRESS, index), Binary.pack(progress::write));
    }

    @Override
    public void removeProgress(int index) {
        transaction.delete(Keys.of(id, Part.PROGRESS, index));
    }

    @Override
    public void addTaskIds(int first, List<String> taskIds) {
        transaction.put(Keys.of(id, Part.TASK_IDS, first, taskIds.size()), Binary.pack(out -> {
            out.writeInt(taskIds.size());
            for (String taskId : taskIds) {
                Binary.writeText(out, taskId);
            }
        }));
    }

    @Override
    public void forEachTask(ObjIntConsumer<String> visitor) {
        for (byte[] key : transaction.keys(Keys.of(id, Part.TASK_IDS))) {
            int index = Keys.number(key, 2);
            for (String taskId : taskIds(requireNonNull(transaction.get(key)))) {
                visitor.accept(taskId, index++);
            }
        }
    }

    static List<String> taskIds(byte[] stored) {
        return Binary.unpack(stored, in -> {
            List<String> taskIds = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                taskIds.add(Binary.readText(in));
            }
            return taskIds;
        });
    }

    @Override
    public @Nullable AllocationJob allocation() {
        byte[] json = transaction.get(Keys.of(id, Part.ALLOCATION));
        return json == null ? null : Json.readOwn(json, JobJson::readAllocation);
    }

    @Override
    public void putAllocation(AllocationJob allocation) {
        transaction.put(
                Keys.of(id, Part.ALLOCATION), Json.bytes(generator -> JobJson.writeAllocation(generator, allocation)));
    }

    @Override
    public void append(int position, JobLine line) {
        // A single job's run has its final result already.
        if (!single || !line.status().isFinal()) {
            store(position, line);
        }
        if (line.status().isFinal()) {
            onFinal.accept(line);
        }
    }

    private void store(int position, JobLine line) {
        if (block.isEmpty()) {
            blockPosition = position;
        }
        block.add(line);
        blockBytes += line.jsonLength();
        if (blockBytes >= BLOCK_BYTES) {
            flush();
        }
    }

    @Override
    public void endRaceAt(long time, int index) {
        timers.accept(new Timer(time, id, index));
    }

    void flush() {
        if (block.isEmpty()) {
            return;
        }
        transaction.put(Keys.of(id, Part.FEED, blockPosition), FeedLines.block(block));
        int lastRange = -1;
        for (int at = 0; !single && at < block.size(); at++) {
            int range = block.get(at).index() / FINDER_RANGE;
            if (range != lastRange) {
                transaction.put(Keys.of(id, Part.FINDER, range, blockPosition), NOTHING);
                lastRange = range;
            }
        }
        block.clear();
        blockBytes = 0;
    }
}
