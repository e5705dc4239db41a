package dev.muster.formats.importer;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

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

    private static Source source(String name) {
        try (InputStream in = requireNonNull(Examples.class.getResourceAsStream("examples/" + name), name)) {
            return Source.of(name, in.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
