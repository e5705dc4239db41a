package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.WeightsColumn;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** A number for each of some skills. */
public final class WeightsType implements ValueType<Map<String, Double>> {
    public static final WeightsType NUMBERS_BY_SKILL = new WeightsType();

    private WeightsType() {}

    @Override
    public Map<String, Double> read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        Map<String, Double> weights = new LinkedHashMap<>();
        for (String skill; (skill = Values.nextField(parser)) != null; ) {
            if (weights.size() == limits.skills()) {
                throw Limits.exceeded(Values.path(parser), "skills", limits.skills());
            }
            weights.put(Values.shortEnough(parser, skill, limits), Values.amount(parser));
        }
        return weights;
    }

    @Override
    public void write(JsonGenerator generator, Map<String, Double> value) throws IOException {
        generator.writeStartObject();
        for (Map.Entry<String, Double> weight : value.entrySet()) {
            Values.writeNumber(generator, weight.getKey(), weight.getValue());
        }
        generator.writeEndObject();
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
