package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.PoolBuilder;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.Row;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads experts into a pool. */
final class ExpertRows extends SkillRows<ExpertRows.Draft> {
    private final PoolBuilder pool;
    private final boolean needsCosts;
    private final NumberColumn costs;
    private final NumberColumn capacities;
    private int withoutCost;
    private long firstWithoutCost;

    static final class Draft {
        private @Nullable Double cost;
        private @Nullable Integer capacity;
    }

    ExpertRows(Records records, PoolBuilder pool, boolean needsCosts, Currencies currencies) {
        super(records, records.limits().experts(), skill -> false);
        this.pool = pool;
        this.needsCosts = needsCosts;
        costs = new NumberColumn(records, "cost", currencies);
        capacities = new NumberColumn(records, "capacity", currencies);
    }

    int readAll() throws IOException {
        if (needsCosts && !records.header().has("cost")) {
            throw new FileDamage(
                    records.header().row().number(),
                    "missing-cost",
                    "the objective counts fees, but " + records.header().absence("cost"));
        }
        int count = read();
        if (withoutCost > 0 && records.header().has("cost")) {
            records.note(withoutCost + " without a cost, the first in row " + firstWithoutCost);
        }
        return count;
    }

    @Override
    void survey(Row row) {
        costs.survey(row);
        capacities.survey(row);
    }

    @Override
    void endSurvey() {}

    @Override
    Draft newDraft() {
        return new Draft();
    }

    @Override
    void fill(Draft draft, Row row, List<String> rowSkills) {
        int column = records.header().column("cost");
        if (records.table().isDelimited() && row.cells().size() <= column && draft.cost == null) {
            records.problem(
                    row,
                    column,
                    new BadInputException(
                            "invalid-file",
                            "the row ends before this column, after "
                                    + quote(row.cell(row.cells().size() - 1).text())));
        }
        draft.cost = agreed(row, "cost", draft.cost, costs.amount(row));
        draft.capacity = agreed(row, "capacity", draft.capacity, capacities.count(row));
    }

    @Override
    void finish(String id, List<String> allSkills, Draft draft, Row first) {
        if (draft.cost == null && needsCosts) {

            records.problem(
                    first,
                    records.header().column("cost"),
                    new BadInputException(
                            "missing-cost", "expert " + quote(id) + " has no cost, and the objective counts fees"));
        } else if (draft.cost == null && withoutCost++ == 0) {
            firstWithoutCost = first.number();
        }
        records.attempt(
                first,
                "id",
                () -> pool.add(new Expert(id, allSkills, draft.cost, requireNonNullElse(draft.capacity, 1))));
    }
}
