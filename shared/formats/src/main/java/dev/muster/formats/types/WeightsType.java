package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.WeightsColumn;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.Map;

/** A number for each of some skills. */
public final class WeightsType implements ValueType<Map<String, Double>> {
    public static final WeightsType NUMBERS_BY_SKILL = new WeightsType();

    private WeightsType() {}

    @Override
    public Map<String, Double> read(JsonParser parser, Limits limits) throws IOException {
        return Values.map(parser, limits, Values::amount);
    }

    @Override
    public void write(JsonGenerator generator, Map<String, Double> value) throws IOException {
        Values.writeNumbers(generator, value);
    }

    @Override
    public boolean isEmpty(Map<String, Double> value) {
        return value.isEmpty();
    }

    @Override
    public ColumnReader<Map<String, Double>> column(String field, FileContext file) {
        return new WeightsColumn(file.records(), field, file.currencies());
    }

    @Override
    public FlagSyntax<Map<String, Double>> flagSyntax() {
        return FlagSyntax.numbersByName();
    }
}
