package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.Row;
import dev.muster.formats.types.FileContext;
import java.io.IOException;
import java.util.List;

/** Reads experts into a pool. */
final class ExpertRows extends SkillRows<Expert, Expert.Builder> {
    private final PoolBuilder pool;
    private final boolean needsCosts;
    private int withoutCost;
    private long firstWithoutCost;

    ExpertRows(Records records, PoolBuilder pool, boolean needsCosts, Currencies currencies) {
        super(
                ExpertFields.ALL,
                new FileContext(records, Pool.of(), currencies),
                records.limits().experts());
        this.pool = pool;
        this.needsCosts = needsCosts;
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
    void fill(SkillRow entry, FieldValues<Expert, Expert.Builder> values) {
        Row row = entry.row();
        int column = records.header().column("cost");
        if (records.table().isDelimited() && row.cells().size() <= column && values.get(ExpertFields.COST) == null) {
            records.problem(
                    row,
                    column,
                    new BadInputException(
                            "invalid-file",
                            "the row ends before this column, after "
                                    + quote(row.cell(row.cells().size() - 1).text())));
        }
        super.fill(entry, values);
    }

    @Override
    void finish(String id, List<String> allSkills, FieldValues<Expert, Expert.Builder> values, Row first) {
        boolean unpriced = values.get(ExpertFields.COST) == null;
        if (unpriced && needsCosts) {

            records.problem(
                    first,
                    records.header().column("cost"),
                    new BadInputException(
                            "missing-cost", "expert " + quote(id) + " has no cost, and the objective counts fees"));
        } else if (unpriced && withoutCost++ == 0) {
            firstWithoutCost = first.number();
        }
        values.set(ExpertFields.ID, id);
        values.set(ExpertFields.SKILLS, allSkills);
        records.attempt(first, "id", () -> pool.add(ExpertFields.ALL.build(values)));
    }
}
