package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.core.pool.Skills;
import dev.muster.formats.fields.Field;
import dev.muster.formats.fields.Flag;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.profiles.ProfileText;
import dev.muster.formats.types.FlagSyntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The flags of {@link TaskFields}, which make a task without a file, or add constraints to every task of one. */
final class TaskFlags {
    /** By the name of the field. */
    private final Map<String, OptionSpec> options = new LinkedHashMap<>();

    /** Picocli calls this while it reads the annotations, so the flags stand in the help where the mixin does. */
    @Spec
    void declare(CommandSpec mixin) {
        if (options.isEmpty()) {
            for (Field<Task, Task.Builder, ?> field : TaskFields.ALL.fields()) {
                Flag<?> flag = field.flag();
                if (flag != null) {
                    OptionSpec option = option(flag);
                    options.put(field.name(), option);
                    mixin.addOption(option);
                }
            }
        }
    }

    /** Passes on the tasks of the file or of {@code --skills}, with the flags' constraints added to their own. */
    void read(InputFlags files, Importer importer, Consumer<Task> sink) {
        List<String> skills = value(TaskFields.SKILLS, List.of());
        boolean describesTask = !skills.isEmpty() || TaskFields.NEEDS.stream().anyMatch(field -> parsed(field) != null);
        if (files.hasTasks() ? !skills.isEmpty() : !describesTask) {
            throw new BadInputException(
                    "missing-field",
                    "give either --tasks FILE or --skills SKILL,SKILL" + (files.hasTasks() ? "" : " or --role ROLE"));
        }
        List<BiConsumer<Task, Task.Builder>> amendments = amendments();
        Map<String, Double> weights = value(TaskFields.WEIGHTS, Map.of());
        Set<String> weighted = new HashSet<>();
        if (files.hasTasks()) {
            importer.tasks(
                    files.taskFile(), task -> sink.accept(weighted(amended(task, amendments), weights, weighted)));
        } else {
            sink.accept(weighted(ofFlags(skills, amendments), weights, weighted));
        }
        for (String skill : weights.keySet()) {
            if (!weighted.contains(skill)) {
                throw new BadInputException(
                        "invalid-value", "--weights names " + quote(skill) + ", which is no task's skill");
            }
        }
    }

    /** A task with nothing but the flags' constraints, which shows what they will need of a pool. */
    Task constraints() {
        Task bare = Task.of(TaskFields.defaultId(0), "any");
        return amended(bare, amendments());
    }

    /** The task that the flags alone describe. A skill may carry its level, as in {@code java>=3}. */
    private static Task ofFlags(List<String> skills, List<BiConsumer<Task, Task.Builder>> amendments) {
        Map<String, Double> levels = new LinkedHashMap<>();
        List<String> names = skills.stream()
                .map(skill -> skill.contains(">=") ? ProfileText.skill(skill, levels) : skill)
                .toList();
        // With no skills it is no task until it has the roles or rules, which a placeholder has none of to merge.
        Task plain = Task.builder(TaskFields.defaultId(0), names.isEmpty() ? List.of("any") : names)
                .levels(levels)
                .build();
        Task.Builder task = plain.toBuilder().skills(names);
        amendments.forEach(amendment -> amendment.accept(plain, task));
        return task.build();
    }

    private @Nullable Object parsed(Field<Task, Task.Builder, ?> field) {
        OptionSpec option = options.get(field.name());
        return option == null ? null : option.getValue();
    }

    private static OptionSpec option(Flag<?> flag) {
        FlagSyntax<?> syntax = flag.syntax();
        OptionSpec.Builder option = OptionSpec.builder(flag.name())
                .paramLabel(flag.label())
                .description(flag.description())
                .type(syntax.type())
                .auxiliaryTypes(syntax.elements().toArray(Class<?>[]::new))
                .showDefaultValue(Visibility.NEVER);
        if (syntax.splits()) {
            option.splitRegex("[,;]").splitRegexSynopsisLabel(",");
        }
        return option.build();
    }

    private <V> V value(Field<Task, Task.Builder, V> field, V absent) {
        Object parsed = parsed(field);
        return parsed == null ? absent : requireNonNull(field.flag()).value(parsed);
    }

    /** Weights come after these, as they go only to the skills that a task has by then. */
    private List<BiConsumer<Task, Task.Builder>> amendments() {
        List<BiConsumer<Task, Task.Builder>> amendments = new ArrayList<>();
        for (Field<Task, Task.Builder, ?> field : TaskFields.ALL.fields()) {
            Object parsed = parsed(field);
            if (parsed != null && !field.isInitial() && !field.name().equals(TaskFields.WEIGHTS.name())) {
                amendments.add(field.amendment(parsed));
            }
        }
        return amendments;
    }

    private static Task amended(Task task, List<BiConsumer<Task, Task.Builder>> amendments) {
        if (amendments.isEmpty()) {
            return task;
        }
        Task.Builder copy = task.toBuilder();
        amendments.forEach(amendment -> amendment.accept(task, copy));
        return copy.build();
    }

    /** Notes in {@code used} each of the weights that the task takes. */
    private static Task weighted(Task task, Map<String, Double> weights, Set<String> used) {
        if (weights.isEmpty()) {
            return task;
        }
        Map<String, Double> all = new LinkedHashMap<>(task.weights());
        weights.forEach((skill, weight) -> {
            int at = task.skillKeys().indexOf(Skills.key(skill));
            if (at >= 0) {
                used.add(skill);
                all.put(task.skills().get(at), weight);
            }
        });
        return task.toBuilder().weights(all).build();
    }
}
