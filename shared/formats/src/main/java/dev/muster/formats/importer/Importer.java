package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileProblem;
import dev.muster.formats.table.JsonTable;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads pools and tasks from CSV, xlsx, JSON and JSON Lines files. A refusal is a {@link BadInputException}, whose list
 * {@link FileProblem#of} gives.
 *
 * <p>Each file is read twice: once to decide how each column is written, and once for its values. Use one importer for
 * files that belong together, as it holds them to one currency. Not thread-safe.
 */
public final class Importer {
    private final ReadOptions options;
    private final Limits limits;
    private final Consumer<Reading> listener;
    private final Currencies currencies = new Currencies();
    private final Set<String> taken = new HashSet<>();
    private Pool known = Pool.of();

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

    /**
     * Names the pool that tasks are for, if this importer did not read it. Its skills and ids then show that a cell such
     * as "Smith, Jo" is one name and not two.
     */
    public Importer forPool(Pool pool) {
        known = pool;
        return this;
    }

    public Pool pool(PoolFiles files) {
        return pool(files, false);
    }

    /** If {@code needsCosts}, an expert without a cost is refused here, where the row is known. */
    public Pool pool(PoolFiles files, boolean needsCosts) {
        check(files);
        PoolBuilder pool = Pool.builder();
        List<JsonTable> document = new ArrayList<>();
        read(files.experts(), List.of(Schemas.EXPERTS), records -> {
            if (records.table() instanceof JsonTable json) {
                document.add(json);
            }
            return new ExpertRows(records, pool, needsCosts, currencies).readAll();
        });
        Source edges = files.edges();
        Source collaborations = files.collaborations();
        Double defaultPairCost = files.defaultPairCost();
        Double jaccardScale = files.jaccardScale();
        // A JSON document may hold the whole pool, and supplies what the caller left out.
        for (JsonTable json : document) {
            edges = edges == null && collaborations == null && json.hasList("edges") ? files.experts() : edges;
            if (defaultPairCost == null && jaccardScale == null) {
                defaultPairCost = number(json, "defaultPairCost");
                jaccardScale = number(json, "jaccardScale");
            }
        }
        if (edges != null) {
            read(edges, List.of(Schemas.EDGES), records -> new EdgeRows(records, pool, currencies).read());
        }
        if (collaborations != null) {
            double scale = Amounts.checked("collaborationScale", requireNonNull(files.collaborationScale()));
            read(
                    collaborations,
                    List.of(Schemas.SHARED_WORK, Schemas.PROJECTS),
                    records -> new CollaborationRows(records, pool, scale).read());
            defaultPairCost = defaultPairCost == null && jaccardScale == null ? Double.valueOf(scale) : defaultPairCost;
        }
        Optional.ofNullable(defaultPairCost).ifPresent(pool::defaultPairCost);
        Optional.ofNullable(jaccardScale).ifPresent(pool::jaccardScale);
        known = pool.build();
        return known;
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
        read(source, List.of(Schemas.TASKS), records -> new TaskRows(records, known, currencies, sink).read());
    }

    /** Call after the last file. Refuses an option that names a column which none of the files had. */
    public void checkNamedColumns() {
        options.namedColumns().forEach((field, header) -> {
            if (!header.isEmpty() && !taken.contains(field + "=" + Schema.key(header))) {
                throw new BadInputException(
                        "missing-column", "no file has the column " + quote(header) + " that is named for " + field);
            }
        });
    }

    private void read(Source source, List<Schema> schemas, Records.Reader reader) {
        Reading reading =
                Records.read(source, schemas, options.forKind(schemas.get(0).kind()), limits, reader);
        reading.columns().forEach(column -> taken.add(column.field() + "=" + Schema.key(column.header())));
        listener.accept(reading);
    }

    private static @Nullable Double number(JsonTable json, String key) {
        Cell cell = json.beside(key);
        if (cell instanceof Cell.Numeric number) {
            return number.value();
        }
        if (!cell.isEmpty()) {
            throw new BadInputException("invalid-value", key + " must be a number, but is " + quote(cell.text()));
        }
        return null;
    }

    private static void check(PoolFiles files) {
        if (files.collaborations() != null && files.edges() != null) {
            throw new BadInputException("invalid-value", "edges and collaborations both price pairs; give only one");
        }
        if (files.collaborations() != null && files.collaborationScale() == null) {
            throw new BadInputException(
                    "missing-field",
                    "collaborations need collaborationScale (--collaboration-scale), the cost of a pair who never worked together");
        }
        if (files.collaborations() == null && files.collaborationScale() != null) {
            throw new BadInputException(
                    "missing-field", "collaborationScale (--collaboration-scale) needs a file of collaborations");
        }
    }
}
