package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.PoolBuilder;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads pair costs into a pool that has its experts. */
final class EdgeRows {
    private final Records records;
    private final PoolBuilder pool;
    private final NumberColumn costs;
    private final Set<String> leftOut;
    private int count;

    EdgeRows(Records records, PoolBuilder pool, Currencies currencies, Set<String> leftOut) {
        this.leftOut = leftOut;
        this.records = records;
        this.pool = pool;
        costs = new NumberColumn(records, "cost", currencies);
    }

    int read() throws IOException {
        records.survey(costs::survey);
        records.each(this::readRow);
        return count;
    }

    /** The id as the pool spells it; null if the pool does not have it. */
    static @Nullable String inPool(PoolBuilder pool, String id) {
        if (pool.contains(id)) {
            return id;
        }
        String whole = Cell.withoutPointZero(id);
        return pool.contains(whole) ? whole : null;
    }

    private void readRow(Row row) {
        String a = expert(row, "a");
        String b = expert(row, "b");
        Double cost = costs.amount(row);
        if (records.cell(row, "cost").isNull()) {
            records.problem(
                    row,
                    records.header().column("cost"),
                    new BadInputException("missing-field", "the edge has no cost"));
        }
        // A distance matrix that was turned into rows brings its diagonal along.
        if (a == null || b == null || cost == null || (a.equals(b) && cost == 0)) {
            return;
        }
        if (count++ == records.limits().edges()) {
            throw Limits.exceeded(
                    "the number of edges", "edges", records.limits().edges());
        }
        pool.add(new Edge(a, b, cost));
    }

    private @Nullable String expert(Row row, String field) {
        String id = records.id(row, field);
        String known = id == null ? null : inPool(pool, id);
        if (id != null && known == null && !leftOut.contains(id)) {
            records.problem(
                    row,
                    records.header().column(field),
                    new BadInputException("unknown-expert", "expert " + quote(id) + " is not in the pool"));
        }
        return known;
    }
}
