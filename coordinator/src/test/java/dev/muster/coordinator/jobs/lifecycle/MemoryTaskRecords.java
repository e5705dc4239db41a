package dev.muster.coordinator.jobs.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.formats.AllocationJob;
import dev.muster.messaging.protocol.JobLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;

/** A records that a test can look into. */
final class MemoryTaskRecords implements TaskRecords {
    final Map<Integer, Progress> progress = new HashMap<>();
    final List<JobLine> feed = new ArrayList<>();
    final List<Long> raceEnds = new ArrayList<>();
    private final Map<Integer, String> taskIds = new TreeMap<>();
    private AllocationJob allocation;

    @Override
    public Progress progress(int index) {
        return progress.get(index);
    }

    @Override
    public void putProgress(int index, Progress latest) {
        progress.put(index, latest);
    }

    @Override
    public void removeProgress(int index) {
        progress.remove(index);
    }

    @Override
    public void addTaskIds(int first, List<String> ids) {
        for (int at = 0; at < ids.size(); at++) {
            taskIds.put(first + at, ids.get(at));
        }
    }

    @Override
    public void forEachTask(ObjIntConsumer<String> visitor) {
        taskIds.forEach((index, id) -> visitor.accept(id, index));
    }

    @Override
    public AllocationJob allocation() {
        return allocation;
    }

    @Override
    public void putAllocation(AllocationJob latest) {
        allocation = latest;
    }

    @Override
    public void append(int position, JobLine line) {
        assertThat(position).isEqualTo(feed.size());
        feed.add(line);
    }

    @Override
    public void endRaceAt(long time, int index) {
        raceEnds.add(time);
    }
}
