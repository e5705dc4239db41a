package dev.muster.bench.data;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Draws tasks with the widths and the skill frequencies of some models. None repeats another, or a model. */
public final class LookAlikes {
    /** After this many repeats in a row, tasks get one more skill, as the small ones have run out. */
    private static final int REPEATS_BEFORE_WIDENING = 3;

    private final List<Task> models;
    private final List<String> mentions;
    private final int widest;
    private final Set<Long> drawn = new HashSet<>();
    private final SplittableRandom random = new SplittableRandom(0);

    public LookAlikes(List<Task> models) {
        this.models = models;
        mentions = models.stream().flatMap(task -> task.skillKeys().stream()).toList();
        widest = new HashSet<>(mentions).size();
        models.forEach(model -> drawn.add(hash(model.skillKeys())));
    }

    /** Whether the models leave room for thousands of others that are as wide. */
    public boolean arePlentiful() {
        return widest >= 30 && models.stream().allMatch(model -> model.skills().size() <= widest / 2);
    }

    /** Their ids are their positions in the list. */
    public List<Task> next(int count) {
        List<Task> tasks = new ArrayList<>(count);
        for (int repeats = 0; tasks.size() < count; ) {
            int width = models.get(random.nextInt(models.size())).skills().size() + repeats / REPEATS_BEFORE_WIDENING;
            if (repeats > 100 * widest) {
                throw new BadInputException(
                        "invalid-value", "the set has too few skills for " + count + " distinct tasks");
            }
            List<String> skills = skills(Math.min(width, widest));
            if (drawn.add(hash(skills))) {
                tasks.add(Task.builder(Integer.toString(tasks.size()), skills).build());
                repeats = 0;
            } else {
                repeats++;
            }
        }
        return tasks;
    }

    private List<String> skills(int width) {
        List<String> skills = new ArrayList<>(width);
        while (skills.size() < width) {
            String skill = mentions.get(random.nextInt(mentions.size()));
            if (!skills.contains(skill)) {
                skills.add(skill);
            }
        }
        return skills;
    }

    /** The same in any order. */
    private static long hash(List<String> skills) {
        long hash = 0;
        for (String skill : skills) {
            hash += new SplittableRandom(skill.hashCode()).nextLong();
        }
        return hash;
    }
}
