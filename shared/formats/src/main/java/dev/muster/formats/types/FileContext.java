package dev.muster.formats.types;

import dev.muster.core.Pool;
import dev.muster.core.pool.Skills;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.table.Row;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of one file are read against.
 *
 * @param pool its skills and ids show that a cell such as "Smith, Jo" is one name and not two
 */
public record FileContext(Records records, Pool pool, Currencies currencies) {
    public boolean isKnownSkill(String skill) {
        return pool.skillNumber(Skills.key(skill)) >= 0;
    }

    ListColumn skills(String field) {
        return new ListColumn(records, field, true, this::isKnownSkill);
    }

    ListColumn ids(String field) {
        return new ListColumn(records, field, false, id -> pool.indexOf(id) >= 0);
    }

    NumberColumn numbers(String field) {
        return new NumberColumn(records, field, currencies);
    }

    /** A column of one value for each id, on which the rows of that id must agree. */
    <V> ColumnReader<V> single(String field, Consumer<Row> survey, Function<Row, @Nullable V> reader) {
        return new ColumnReader<>() {
            @Override
            public void survey(Row row) {
                survey.accept(row);
            }

            @Override
            public @Nullable V read(SkillRow entry, @Nullable V earlier) {
                return records.agreed(entry, field, earlier, reader.apply(entry.row()));
            }
        };
    }
}
