package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.columns.AttributeColumns;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.Header;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.types.FileContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads experts into a pool. */
final class ExpertRows extends RowsWithSkills<Expert, Expert.Builder> {
    private static final int UNPRICED_LISTED = 10;

    private final PoolBuilder pool;
    private final Fees fees;
    private final AttributeColumns attributes;
    private final Set<String> leftOut;
    private final boolean skipsUnpriced;
    private final @Nullable Double standInFee;
    private final List<Map.Entry<String, Row>> firstUnpriced = new ArrayList<>();
    private int unpriced;
    private boolean sawWordForNoFee;

    /** @param leftOut gains the ids of the experts who are left out */
    ExpertRows(Records records, PoolBuilder pool, Fees fees, Currencies currencies, Set<String> leftOut) {
        super(
                ExpertFields.ALL,
                ExpertFields.LEVELS,
                new FileContext(records, Pool.of(), currencies),
                records.limits().experts());
        this.pool = pool;
        this.fees = fees;
        this.leftOut = leftOut;
        attributes = new AttributeColumns(records);
        String option = records.options().get("unpriced");
        skipsUnpriced = "skip".equals(option);
        if (option != null && !skipsUnpriced && !option.matches("\\d{1,15}(\\.\\d{1,15})?")) {
            throw new BadInputException("invalid-value", "unpriced must be skip or an amount, but is " + quote(option));
        }
        standInFee = option == null || skipsUnpriced ? null : Double.valueOf(option);
    }

    int readAll() throws IOException {
        Header header = records.header();
        Map<String, String> likelyCost =
                header.has("cost") || records.options().get("column.cost") != null ? Map.of() : records.guess("cost");
        if (fees == Fees.NEEDED && !header.has("cost") && standInFee == null) {
            FileDamage damage = new FileDamage(
                    header.row().number(), "missing-cost", "the objective counts fees, but " + header.absence("cost"));
            String column = likelyCost.get("column.cost");
            throw column == null
                    ? Settleable.by(damage, Suggestion.GOAL, "coverage")
                    : Settleable.by(damage, "column.cost", column);
        }
        likelyCost
                .values()
                .forEach(column -> records.note("nobody has a cost; if " + quote(column)
                        + " holds it, say --column cost=" + quote(column) + " (over HTTP, column.cost=…)"));
        int count = read();
        if (unpriced > 0 && (header.has("cost") || standInFee != null || skipsUnpriced)) {
            settleUnpriced(count);
        }
        return skipsUnpriced ? count - unpriced : count;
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
        sawWordForNoFee |=
                values.get(ExpertFields.COST) == null && !row.cell(column).isNull();
        if (!attributes.isEmpty()) {
            values.set(ExpertFields.ATTRIBUTES, attributes.read(entry, values.get(ExpertFields.ATTRIBUTES)));
        }
    }

    @Override
    void finish(String id, List<String> allSkills, FieldValues<Expert, Expert.Builder> values, Row first) {
        if (values.get(ExpertFields.COST) == null) {
            if (unpriced++ < UNPRICED_LISTED) {
                firstUnpriced.add(Map.entry(id, first));
            }
            if (skipsUnpriced) {
                leftOut.add(id);
                return;
            }
            if (standInFee != null) {
                values.set(ExpertFields.COST, standInFee);
            }
        }
        values.set(ExpertFields.ID, id);
        values.set(ExpertFields.SKILLS, allSkills);
        records.attempt(first, "id", () -> pool.add(ExpertFields.ALL.build(values)));
    }

    private void settleUnpriced(int count) {
        String which = unpriced + " without a cost, the first in row "
                + firstUnpriced.get(0).getValue().number();
        boolean everyone = unpriced == count;
        if (skipsUnpriced && everyone) {
            throw new FileDamage(0, "missing-cost", "no expert has a cost, so unpriced=skip would leave nobody");
        } else if (skipsUnpriced || standInFee != null) {
            records.note(
                    standInFee == null
                            ? "left out " + which
                            : "gave a cost of " + Amounts.text(standInFee) + " to " + which);
        } else if (fees == Fees.NEEDED
                || (!everyone && (fees == Fees.ALL_OR_NONE || (fees == Fees.UNKNOWN && sawWordForNoFee)))) {
            String why = fees == Fees.NEEDED ? "and the objective counts fees" : "though others have";
            firstUnpriced.forEach(expert -> records.problem(
                    expert.getValue(),
                    records.header().column("cost"),
                    Settleable.by(
                            new BadInputException(
                                    "missing-cost",
                                    "expert " + quote(expert.getKey()) + " has no cost, " + why
                                            + (expert.equals(firstUnpriced.get(0))
                                                    ? "; leave out such experts with "
                                                            + FileOptions.advice("unpriced", "skip")
                                                            + ", or give an amount there"
                                                    : "")),
                            everyone ? Suggestion.GOAL : "unpriced",
                            everyone ? "coverage" : "skip")));
        } else {
            records.note(which);
            if (!everyone && fees == Fees.UNKNOWN) {
                records.note(Reading.WARNING + "jobs that count fees will be refused until all have one; see "
                        + FileOptions.advice("unpriced", "skip"));
            }
        }
    }
}
