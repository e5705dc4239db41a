package dev.muster.cli.solve;

import static java.util.stream.Collectors.joining;

import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.Field;
import dev.muster.formats.fields.TaskFields;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** {@code --experts} and {@code --tasks}, whose help lists the declared fields. */
final class FileFlags {
    private final OptionSpec experts = file(
            "--experts",
            "The experts: " + String.join(", ", ExpertFields.ALL.names())
                    + ". CSV, xlsx, JSON or JSON Lines; - is standard input.");
    private final OptionSpec tasks =
            file("--tasks", "The tasks: " + taskFields(true) + ", and optionally " + taskFields(false) + ".");

    @Spec
    void declare(CommandSpec mixin) {
        if (mixin.options().isEmpty()) {
            mixin.addOption(experts).addOption(tasks);
        }
    }

    @Nullable
    Path experts() {
        return experts.getValue();
    }

    @Nullable
    Path tasks() {
        return tasks.getValue();
    }

    private static OptionSpec file(String name, String description) {
        return OptionSpec.builder(name)
                .paramLabel("FILE")
                .type(Path.class)
                .description(description)
                .build();
    }

    private static String taskFields(boolean initial) {
        return TaskFields.ALL.fields().stream()
                .filter(field -> field.isInitial() == initial)
                .map(Field::name)
                .collect(joining(", "));
    }
}
