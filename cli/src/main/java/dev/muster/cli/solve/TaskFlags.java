package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.Skills;
import dev.muster.formats.documents.TaskJson;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The flags that make a task without a file, or add constraints to every task of one. */
final class TaskFlags {
    @Option(
            names = "--skills",
            paramLabel = "SKILL",
            split = "[,;]",
            splitSynopsisLabel = ",",
            description = "The skills of one task, instead of --tasks.",
            showDefaultValue = Visibility.NEVER)
    private List<String> skills = new ArrayList<>();

    @Option(
            names = "--weights",
            paramLabel = "SKILL=X",
            split = "[,;]",
            splitSynopsisLabel = ",",
            description = "How much a skill counts, in each task that has it.",
            showDefaultValue = Visibility.NEVER)
    private Map<String, Double> weights = new LinkedHashMap<>();

    @Option(
            names = "--required",
            paramLabel = "SKILL",
            split = "[,;]",
            splitSynopsisLabel = ",",
            description = "Skills that every team must cover.",
            showDefaultValue = Visibility.NEVER)
    private List<String> required = new ArrayList<>();

    @Option(names = "--budget", paramLabel = "X", description = "The most that a team's fees may add up to.")
    private @Nullable Double budget;

    @Option(names = "--max-size", paramLabel = "N", description = "The most members of a team.")
    private @Nullable Integer maxSize;

    @Option(
            names = "--include",
            paramLabel = "ID",
            split = "[,;]",
            splitSynopsisLabel = ",",
            description = "Experts who must be on every team.",
            showDefaultValue = Visibility.NEVER)
    private List<String> include = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "ID",
            split = "[,;]",
            splitSynopsisLabel = ",",
            description = "Experts who must not be on any team.",
            showDefaultValue = Visibility.NEVER)
    private List<String> exclude = new ArrayList<>();

    private final Set<String> weighted = new HashSet<>();

    /** Passes on the tasks of the file or of {@code --skills}, with the flags' constraints added to their own. */
    void read(InputFlags files, Consumer<Task> sink) {
        if (skills.isEmpty() != files.hasTasks()) {
            throw new BadInputException("missing-field", "give either --tasks FILE or --skills SKILL,SKILL");
        }
        checkValues();
        if (files.hasTasks()) {
            files.tasks(task -> sink.accept(constrained(task)));
        } else {
            sink.accept(constrained(Task.builder(TaskJson.defaultId(0), skills).build()));
        }
        for (String skill : weights.keySet()) {
            if (!weighted.contains(skill)) {
                throw new BadInputException(
                        "invalid-value", "--weights names " + quote(skill) + ", which is no task's skill");
            }
        }
    }

    private void checkValues() {
        if (budget != null) {
            Amounts.checked("--budget", budget);
        }
        if (maxSize != null && maxSize < 0) {
            throw new BadInputException("invalid-value", "--max-size must not be negative, but is " + maxSize);
        }
    }

    private Task constrained(Task task) {
        if (budget == null
                && maxSize == null
                && weights.isEmpty()
                && required.isEmpty()
                && include.isEmpty()
                && exclude.isEmpty()) {
            return task;
        }
        Task limited = task.toBuilder()
                .required(both(task.required(), required))
                .budget(least(task.budget(), budget))
                .maxSize(least(task.maxSize(), maxSize))
                .include(both(task.include(), include))
                .exclude(both(task.exclude(), exclude))
                .build();
        Map<String, Double> allWeights = new LinkedHashMap<>(limited.weights());
        weights.forEach((skill, weight) -> {
            int at = limited.skillKeys().indexOf(Skills.key(skill));
            if (at >= 0) {
                weighted.add(skill);
                allWeights.put(limited.skills().get(at), weight);
            }
        });
        return limited.toBuilder().weights(allWeights).build();
    }

    private static List<String> both(List<String> own, List<String> given) {
        return Stream.concat(own.stream(), given.stream().map(String::strip)).toList();
    }

    private static <T extends Comparable<T>> @Nullable T least(@Nullable T own, @Nullable T given) {
        return own == null || (given != null && given.compareTo(own) < 0) ? given : own;
    }
}
