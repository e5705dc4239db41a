package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.HeadedTable;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.columns.Records;
import dev.muster.formats.documents.VocabularyJson;
import dev.muster.formats.layouts.Layouts;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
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

/** One attempt to read files under fixed options. */
final class ImportPass {
    private final ReadOptions options;
    private final Limits limits;
    private final Currencies currencies;
    private final List<Reading> readings = new ArrayList<>();

    ImportPass(ReadOptions options, Limits limits, Currencies currencies) {
        this.options = options;
        this.limits = limits;
        this.currencies = currencies;
    }

    /** How each file was read that has been read whole. */
    List<Reading> readings() {
        return readings;
    }

    Currencies currencies() {
        return currencies;
    }

    Pool pool(PoolFiles files, Fees fees) {
        check(files);
        PoolBuilder pool = Pool.builder();
        List<JsonTable> document = new ArrayList<>();
        FileOptions ofExperts = options.forKind("experts");
        VocabularyJson names = new VocabularyJson();
        Set<String> leftOut = new HashSet<>();
        read(files.experts(), List.of(Schemas.EXPERTS), records -> {
            if (records.table() instanceof JsonTable json) {
                document.add(json);
                json.readBeside(VocabularyJson.FIELDS, (parser, key) -> names.read(parser, key, limits));
            }
            return new ExpertRows(records, pool, fees, currencies, leftOut).readAll();
        });
        pool.vocabulary(Vocabularies.of(ofExperts, names.vocabulary()));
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
            read(edges, List.of(Schemas.EDGES), records -> new EdgeRows(records, pool, currencies, leftOut).read());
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
        return pool.build();
    }

    void tasks(Source source, Pool pool, Consumer<Task> sink) {
        read(source, List.of(Schemas.TASKS), records -> new TaskRows(records, pool, currencies, sink).readAll());
    }

    void bookings(Source source, Pool pool, Consumer<Calendar> sink) {
        read(source, List.of(BookingRows.SCHEMA), records -> new BookingRows(records, pool).read(sink));
    }

    private void read(Source source, List<Schema> schemas, Records.Reader reader) {
        String kind = schemas.get(0).kind();
        HeadedTable.Finder finder = kind.equals("experts") || kind.equals("tasks") ? Layouts::find : HeadedTable::best;
        readings.add(Records.read(source, schemas, options.forKind(kind), limits, finder, reader));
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
