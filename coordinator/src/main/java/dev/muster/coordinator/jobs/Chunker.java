package dev.muster.coordinator.jobs;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Cuts a batch into chunks of about equal work: hundreds of small tasks to spread the cost of a record, and few wide
 * ones so that every worker gets some.
 */
final class Chunker {
    static final int MOST_TASKS = JobIndex.MOST_TASKS_OF_CHUNK;

    /** A small batch is still cut this many ways, since a task's time can only be guessed. */
    private static final int FEWEST_CHUNKS = 32;

    /** Work is counted in small tasks under {@code exact}. Scanning this many holders of a skill costs about one. */
    private static final int HOLDERS_PER_UNIT = 4096;

    /** A guess at how much longer a task with rules takes. */
    private static final int RULES_WEIGHT = 16;

    private static final int SAMPLER_WEIGHT = 64;
    /** Less than a sampler's, as a network trains many tasks in one set of tensors. */
    private static final int NETWORK_WEIGHT = 16;

    private final Pool pool;
    private final int mostTasks;
    private final int solverWeight;
    private final ObjIntConsumer<List<Task>> sink;
    private List<Task> chunk = new ArrayList<>();
    private long work;
    private int first;

    /** @param sink takes each chunk with the index of its first task */
    Chunker(Pool pool, Options options, int tasks, ObjIntConsumer<List<Task>> sink) {
        this.pool = pool;
        this.sink = sink;
        mostTasks = Math.min(MOST_TASKS, Math.max(1, tasks / FEWEST_CHUNKS));
        solverWeight = weight(options.solver());
    }

    /**
     * A first guess from what a solver declares, since a worker cuts a chunk again if it proves slow. One whose answers need
     * polish samples for a set amount of work, however small the task.
     */
    private static int weight(SolverName solver) {
        if (solver.worker() != SolverName.Worker.QUBO) {
            return NETWORK_WEIGHT;
        }
        return solver.isPolished() ? SAMPLER_WEIGHT : 1;
    }

    void add(Task task) {
        chunk.add(task);
        work += work(task);
        if (chunk.size() == mostTasks || work >= MOST_TASKS) {
            flush();
        }
    }

    void flush() {
        if (!chunk.isEmpty()) {
            sink.accept(chunk, first);
            first += chunk.size();
            chunk = new ArrayList<>();
            work = 0;
        }
    }

    private long work(Task task) {
        long holders = 0;
        for (String skill : task.skillKeys()) {
            holders += pool.holders(pool.skillNumber(skill)).size();
        }
        long skills = task.skills().size();
        for (Role role : task.roles()) {
            skills += role.count();
            holders += scanned(role.profile());
        }
        // Rules rule out the quick searches, and a filter makes a scan pass over many whom it would have taken.
        long harder = task.rules().isEmpty() ? 1 : RULES_WEIGHT;
        holders *= task.where().isEmpty() && task.levels().isEmpty() ? 1 : 2;
        long listed = task.include().size() + (long) task.exclude().size();
        return solverWeight * harder * (1 + task.roles().size() + skills * skills / 64 + holders / HOLDERS_PER_UNIT)
                + listed / 32;
    }

    /** Those who fit a profile are found among the holders of its rarest skill. */
    private int scanned(Profile profile) {
        return profile.skills().stream()
                .mapToInt(skill ->
                        pool.holders(pool.skillNumber(Skills.key(skill))).size())
                .min()
                .orElse(pool.size());
    }
}
