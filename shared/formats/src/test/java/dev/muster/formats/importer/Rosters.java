package dev.muster.formats.importer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Source;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Short ways to write a roster and to say what was read from it. */
final class Rosters {
    private Rosters() {}

    /** A slash between spaces ends a line, and a backtick is a double quote. */
    static Source file(String text) {
        return Samples.file(text.replace(" / ", "\n").replace('`', '"'));
    }

    /** As in {@code mia=go:3+sql@40 raj=css}. */
    static String brief(Pool pool) {
        return pool.experts()
                .map(expert -> brief(expert.id(), expert.skills(), expert.levels())
                        + (expert.cost() == null ? "" : "@" + Amounts.text(expert.cost())))
                .collect(joining(" "));
    }

    static String brief(List<Task> tasks) {
        return tasks.stream()
                .map(task -> brief(task.id(), task.skills(), task.levels()))
                .collect(joining(" "));
    }

    /** Reads once, or with the options of a suggestion, whose flags then come first. */
    static String afterSuggestion(Function<Importer, String> reading) {
        try {
            return reading.apply(Importer.plain());
        } catch (BadInputException refusal) {
            Suggestion suggestion = Suggestion.of(refusal);
            assertThat(suggestion).as(refusal.getMessage()).isNotNull();
            assertThat(refusal).hasMessageEndingWith("\ntry: " + suggestion.flags());
            return suggestion.flags() + " -> "
                    + reading.apply(new Importer(ReadOptions.of(suggestion.options()), Limits.DEFAULTS, read -> {}));
        }
    }

    private static String brief(String id, List<String> skills, Map<String, Double> levels) {
        return id + "="
                + skills.stream()
                        .map(skill -> skill + (levels.containsKey(skill) ? ":" + Amounts.text(levels.get(skill)) : ""))
                        .collect(joining("+"));
    }
}
