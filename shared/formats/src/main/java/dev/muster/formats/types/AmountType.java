package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.json.Values;
import java.io.IOException;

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
        return file.single(field, numbers::survey, this == MONEY ? numbers::amount : numbers::number);
    }

    @Override
    public FlagSyntax<Double> flagSyntax() {
        return FlagSyntax.single(Double.class, Amounts::checked);
    }
}
