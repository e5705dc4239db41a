package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.DateRange;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.formats.Limits;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.json.Values;
import dev.muster.formats.types.AttributesType;
import dev.muster.formats.types.AwayType;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One entry of a patch's {@code update}: an expert's fields, of which a level or an attribute may be null to remove it. */
final class UpdateJson {
    private UpdateJson() {}

    static Patch.Update read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        FieldValues<Expert, Expert.Builder> values = ExpertFields.ALL.noValues();
        Map<String, @Nullable Double> levels = new LinkedHashMap<>();
        Map<String, @Nullable Object> attributes = new LinkedHashMap<>();
        for (String field; (field = Values.nextField(parser, ExpertFields.ALL.names())) != null; ) {
            switch (field) {
                case "levels" -> levels.putAll(Values.mapWithNulls(parser, limits, Values::level));
                case "attributes" ->
                    attributes.putAll(Values.mapWithNulls(parser, limits, at -> AttributesType.readOne(at, limits)));
                case PoolJson.PRICE -> parser.skipChildren();
                default -> ExpertFields.ALL.readField(parser, field, values, limits);
            }
        }
        String id = Values.required(parser, "id", values.get(ExpertFields.ID));
        return Values.made(
                parser,
                () -> given(Patch.Update.of(id), values).withLevels(levels).withAttributes(attributes));
    }

    private static Patch.Update given(Patch.Update nothing, FieldValues<Expert, Expert.Builder> values) {
        List<String> skills = values.get(ExpertFields.SKILLS);
        Double cost = values.get(ExpertFields.COST);
        Integer capacity = values.get(ExpertFields.CAPACITY);
        Patch.Update update = skills == null ? nothing : nothing.withSkills(skills);
        update = cost == null ? update : update.withCost(cost);
        update = capacity == null ? update : update.withCapacity(capacity);
        List<DateRange> away = values.get(ExpertFields.AWAY);
        return away == null ? update : update.withAway(away);
    }

    static void write(JsonGenerator generator, Patch.Update update) throws IOException {
        generator.writeStartObject();
        generator.writeStringField("id", update.id());
        List<String> skills = update.skills();
        if (skills != null) {
            Values.writeTexts(generator, "skills", skills);
        }
        Values.writeNumber(generator, "cost", update.cost());
        Values.writeNumber(generator, "capacity", update.capacity());
        if (!update.levels().isEmpty()) {
            generator.writeFieldName("levels");
            Values.writeNumbers(generator, update.levels());
        }
        if (!update.attributes().isEmpty()) {
            generator.writeFieldName("attributes");
            AttributesType.writeAll(generator, update.attributes());
        }
        List<DateRange> away = update.away();
        if (away != null) {
            generator.writeFieldName("away");
            AwayType.AWAY.write(generator, away);
        }
        generator.writeEndObject();
    }
}
