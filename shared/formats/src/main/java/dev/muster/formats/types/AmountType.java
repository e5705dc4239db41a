package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Row;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A number that is not negative, which a file may write with either decimal mark. */
public enum AmountType implements ValueType<Double> {
    /** A file may also give it a currency and a unit. */
    MONEY,
    PLAIN;

    @Override
    public Double read(JsonParser parser, Limits limits) throws IOException {
        return Values.amount(parser);
    }

    @Override
    public void write(JsonGenerator generator, Double value) throws IOException {
        Values.writeNumber(generator, value);
    }

    @Override
    public boolean isNumber() {
        return true;
    }

    @Override
    public ColumnReader<Double> column(String field, FileContext file) {
        NumberColumn numbers = file.numbers(field);
        return new ColumnReader<>() {
            @Override
            public void survey(Row row) {
                numbers.survey(row);
            }

            @Override
            public @Nullable Double read(SkillRow entry, @Nullable Double earlier) {
                Double now = AmountType.this == MONEY
                        ? numbers.amount(entry.row())
                        : file.records().take(entry.row(), field, cell -> cell.isNull() ? null : numbers.plain(cell));
                return file.records().agreed(entry, field, earlier, now);
            }
        };
    }

    @Override
    public FlagSyntax<Double> flagSyntax() {
        return FlagSyntax.single(Double.class, Amounts::checked);
    }
}
