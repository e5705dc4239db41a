package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.json.Values;
import java.io.IOException;

/** A whole number from 0. */
public final class CountType implements ValueType<Integer> {
    public static final CountType COUNT = new CountType();

    private CountType() {}

    @Override
    public Integer read(JsonParser parser, Limits limits) throws IOException {
        return Values.count(parser, 0);
    }

    @Override
    public void write(JsonGenerator generator, Integer value) throws IOException {
        generator.writeNumber(value.intValue());
    }

    @Override
    public boolean isNumber() {
        return true;
    }

    @Override
    public ColumnReader<Integer> column(String field, FileContext file) {
        NumberColumn numbers = file.numbers(field);
        return file.single(field, numbers::survey, numbers::count);
    }

    @Override
    public FlagSyntax<Integer> flagSyntax() {
        return FlagSyntax.single(Integer.class, (flag, count) -> {
            if (count < 0) {
                throw new BadInputException("invalid-value", flag + " must not be negative, but is " + count);
            }
            return count;
        });
    }
}
