package dev.muster.formats.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads pools and tasks from files. A refusal is a {@link BadInputException}, whose list {@link FileProblem#of} gives.
 */
public final class Importer {
    private final ReadOptions options;
    private final Limits limits;
    private final Consumer<Reading> listener;

    /** The listener hears how each file was read. */
    public Importer(ReadOptions options, Limits limits, Consumer<Reading> listener) {
        this.options = options;
        this.limits = limits;
        this.listener = listener;
    }

    /** An importer with no options and the default limits, which tells nobody what it did. */
    public static Importer plain() {
        return new Importer(ReadOptions.NONE, Limits.DEFAULTS, reading -> {});
    }

    public Pool pool(PoolFiles files) {
        PoolBuilder pool = Pool.builder();
        rows(
                files.experts(),
                "experts",
                row -> pool.add(new Expert(
                        row.getField("id"),
                        list(row, "skills"),
                        row.findField("cost").map(Double::valueOf).orElse(null),
                        row.findField("capacity").map(Integer::valueOf).orElse(1))));
        Optional.ofNullable(files.edges())
                .ifPresent(edges -> rows(
                        edges,
                        "edges",
                        row -> pool.add(new Edge(
                                row.getField("a"), row.getField("b"), Double.parseDouble(row.getField("cost"))))));
        Optional.ofNullable(files.defaultPairCost()).ifPresent(pool::defaultPairCost);
        Optional.ofNullable(files.jaccardScale()).ifPresent(pool::jaccardScale);
        return pool.build();
    }

    public List<Task> tasks(Source source) {
        List<Task> tasks = new ArrayList<>();
        tasks(source, tasks::add);
        return tasks;
    }

    /**
     * Passes on each task as it is read. The file may still be refused after some have been passed on. A refusal from
     * the sink is listed as a problem of the task's row.
     */
    public void tasks(Source source, Consumer<Task> sink) {
        rows(
                source,
                "tasks",
                row -> sink.accept(
                        Task.builder(row.getField("id"), list(row, "skills")).build()));
    }

    private static List<String> list(NamedCsvRecord row, String field) {
        return Arrays.stream(row.getField(field).split(";", -1))
                .filter(item -> !item.isBlank())
                .toList();
    }

    private void rows(Source source, String kind, Consumer<NamedCsvRecord> sink) {
        char delimiter = requireNonNullElse(options.get(kind, "delimiter"), ",").charAt(0);
        try (var rows = CsvReader.builder()
                .fieldSeparator(delimiter)
                .ofNamedCsvRecord(new InputStreamReader(source.open(), UTF_8))) {
            if (source.size() > limits.bodyBytes()) {
                throw Limits.exceeded("the size of " + source.name(), "bodyBytes", limits.bodyBytes());
            }
            int count = 0;
            for (NamedCsvRecord row : rows) {
                sink.accept(row);
                count++;
            }
            listener.accept(new Reading(source.name(), kind, count, "CSV", List.of(), List.of(), List.of()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
