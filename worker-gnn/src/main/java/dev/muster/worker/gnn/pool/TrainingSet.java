package dev.muster.worker.gnn.pool;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Chooses the tasks that a pool model learns from. */
public final class TrainingSet {
    /** Fewer tasks than this are made up to it. */
    private static final int FEWEST = 128;

    private static final int MOST = 2048;
    private static final int MOST_MADE_UP_SKILLS = 10;

    private TrainingSet() {}

    /** A sample of the given tasks, and made-up ones if they are few, within the memory and the control's time. */
    public static List<TaskFeatures> of(
            Pool pool, Options options, List<Task> given, Resources resources, Control control) {
        // A training names no solver, and must refuse whatever gnn-pool would, even in a task that is not drawn.
        Options asAnswered = options.toBuilder().solver(SolverName.GNN_POOL).build();
        given.forEach(task -> Problem.check(pool, task, asAnswered));
        Random random = new Random(options.seed());
        List<Task> tasks = new ArrayList<>(given);
        Collections.shuffle(tasks, random);
        tasks.addAll(madeUp(pool, FEWEST - tasks.size(), random));

        List<TaskFeatures> examples = new ArrayList<>();
        long bytes = 0;
        for (Task task : tasks) {
            boolean full = examples.size() == MOST || bytes > resources.preparedBytes() || control.shouldStop();
            if (full && !examples.isEmpty()) {
                break;
            }
            Instance instance = Presolve.asRequested(Problem.of(pool, task, asAnswered));
            if (!instance.isInfeasible() && instance.candidateCount() > 0) {
                TaskFeatures example = new TaskFeatures(instance, resources);
                examples.add(example);
                bytes += example.bytes();
            }
        }
        if (examples.isEmpty()) {
            throw new BadInputException(
                    "nothing-to-learn",
                    "no expert of the pool is worth adding to any training task; check the skills, or raise lambda");
        }
        return examples;
    }

    /** Each skill is one of a random expert's, so skills come up as often as they do in the pool. */
    private static List<Task> madeUp(Pool pool, int count, Random random) {
        if (count <= 0) {
            return List.of();
        }
        int[] skilled = pool.indices()
                .filter(expert -> pool.skillsOf(expert).length > 0)
                .toArray();
        List<Task> tasks = new ArrayList<>();
        while (tasks.size() < count && skilled.length > 0) {
            Set<String> skills = new LinkedHashSet<>();
            for (int draws = 2 + random.nextInt(MOST_MADE_UP_SKILLS - 1); draws > 0; draws--) {
                int[] own = pool.skillsOf(skilled[random.nextInt(skilled.length)]);
                skills.add(pool.skillName(own[random.nextInt(own.length)]));
            }
            tasks.add(
                    Task.builder("made-up-" + tasks.size(), List.copyOf(skills)).build());
        }
        return tasks;
    }
}
