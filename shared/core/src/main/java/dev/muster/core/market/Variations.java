package dev.muster.core.market;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Makes up requests that could have come, as the next ones will not be those of the past. A skill gives way to one that
 * was asked for together with another of the task's skills, so skills keep their frequency and their company.
 */
final class Variations {
    private final Map<String, List<Task>> askingFor = new HashMap<>();
    private final SplittableRandom random;

    Variations(List<Task> tasks, SplittableRandom random) {
        this.random = random;
        for (Task task : tasks) {
            task.skillKeys()
                    .forEach(key -> askingFor
                            .computeIfAbsent(key, unused -> new ArrayList<>())
                            .add(task));
        }
    }

    /** Skills that are required, or have a weight or a level, stay. */
    Task of(Task task, double chance) {
        List<String> skills = new ArrayList<>(task.skills());
        List<String> keys = new ArrayList<>(task.skillKeys());
        for (int at = 0; at < keys.size() && keys.size() > 1; at++) {
            String skill = skills.get(at);
            boolean plain = !task.isRequired(at)
                    && !task.weights().containsKey(skill)
                    && !task.levels().containsKey(skill);
            if (plain && random.nextDouble() < chance) {
                String companion = keys.get((at + 1 + random.nextInt(keys.size() - 1)) % keys.size());
                String other = any(any(requireNonNull(askingFor.get(companion))).skillKeys());
                if (!keys.contains(other)) {
                    keys.set(at, other);
                    skills.set(at, other);
                }
            }
        }
        return task.toBuilder().skills(skills).build();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
