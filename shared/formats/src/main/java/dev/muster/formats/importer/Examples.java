package dev.muster.formats.importer;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The made-up marketplace of {@code examples/}, which the build packs into this module. */
public final class Examples {
    private static final double DEFAULT_PAIR_COST = 25;

    private Examples() {}

    public static Pool pool() {
        return Importer.plain().pool(PoolFiles.of(source("experts.csv"), source("edges.csv"), DEFAULT_PAIR_COST));
    }

    public static List<Task> tasks() {
        return Importer.plain().tasks(source("tasks.csv"));
    }

    /** People with levels, day rates, attributes and absences. */
    public static Pool staff() {
        return reading(Map.of(
                        "attributes",
                        "country,seniority,utc,languages",
                        "column.away",
                        "away",
                        "vocabulary",
                        "standard"))
                .pool(PoolFiles.of(source("staff.csv")));
    }

    /** Tasks for the staff, with roles and dates. */
    public static List<Task> projects() {
        Map<String, String> columns = Stream.of("roles", "where", "rules", "from", "to", "maxAwayDays", "effort")
                .collect(Collectors.toMap(field -> "column." + field, field -> field));
        return reading(columns).tasks(source("projects.csv"));
    }

    private static Importer reading(Map<String, String> options) {
        return new Importer(ReadOptions.of(options), Limits.DEFAULTS, reading -> {});
    }

    private static Source source(String name) {
        try (InputStream in = requireNonNull(Examples.class.getResourceAsStream("examples/" + name), name)) {
            return Source.of(name, in.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
