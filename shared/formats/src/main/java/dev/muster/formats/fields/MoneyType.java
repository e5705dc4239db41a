package dev.muster.formats.fields;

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

/** An amount that a file may write with a currency, a unit and either decimal mark. */
final class MoneyType implements ValueType<Double> {
    static final MoneyType MONEY = new MoneyType();

    private MoneyType() {}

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
                return file.records().agreed(entry, field, earlier, numbers.amount(entry.row()));
            }
        };
    }

    @Override
    public FlagSyntax<Double> flagSyntax() {
        return FlagSyntax.single(Double.class, Amounts::checked);
    }
}
