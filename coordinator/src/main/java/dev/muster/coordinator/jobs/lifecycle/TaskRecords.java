package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.formats.AllocationJob;
import dev.muster.messaging.protocol.JobLine;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The parts of one run that grow with its tasks, and so stay on disk. It is all that {@link Lifecycle} can touch. */
public interface TaskRecords {
    /** Only for a task that is running. */
    Progress progress(int index);

    void putProgress(int index, Progress progress);

    void removeProgress(int index);

    void addTaskIds(int first, List<String> taskIds);

    /** Gives each task's id and index, perhaps more than once. */
    void forEachTask(ObjIntConsumer<String> visitor);

    @Nullable
    AllocationJob allocation();

    void putAllocation(AllocationJob allocation);

    /** Adds to the feed. A line with a final status is the task's one final result. */
    void append(int position, JobLine line);

    /** Asks to have the task's race ended at that time, if it is still on. */
    void endRaceAt(long time, int index);
}
