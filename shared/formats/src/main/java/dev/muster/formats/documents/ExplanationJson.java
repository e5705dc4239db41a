package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Explanation;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;

/** A job's {@code explanation}. */
final class ExplanationJson {
    private static final List<String> OPTIONAL = List.of("expert", "cost", "valueChange");

    private ExplanationJson() {}

    static void write(JsonGenerator generator, Explanation explanation) throws IOException {
        generator.writeStartObject();
        generator.writeArrayFieldStart("members");
        for (Explanation.Member member : explanation.members()) {
            generator.writeStartObject();
            generator.writeStringField("id", member.id());
            Values.writeTexts(generator, "skills", member.skills());
            Values.writeTexts(generator, "unique", member.unique());
            Values.writeNumber(generator, "cost", member.cost());
            Values.writeNumber(generator, "valueLost", member.valueLost());
            generator.writeEndObject();
        }
        generator.writeEndArray();
        generator.writeArrayFieldStart("missing");
        for (Explanation.MissingSkill missing : explanation.missing()) {
            generator.writeStartObject();
            generator.writeStringField("skill", missing.skill());
            generator.writeNumberField("holders", missing.holders());
            Values.writeText(generator, "expert", missing.expert());
            Values.writeNumber(generator, "cost", missing.cost());
            Values.writeNumber(generator, "valueChange", missing.valueChange());
            Values.writeTexts(generator, "breaks", missing.breaks());
            generator.writeEndObject();
        }
        generator.writeEndArray();
        generator.writeEndObject();
    }

    static Explanation read(JsonParser parser) throws IOException {
        Values.object(parser);
        List<Explanation.Member> members = List.of();
        List<Explanation.MissingSkill> missing = List.of();
        for (String field; (field = Values.nextField(parser)) != null; ) {
            switch (field) {
                case "members" -> members = Values.list(parser, ExplanationJson::readMember);
                case "missing" -> missing = Values.list(parser, ExplanationJson::readMissing);
                default -> parser.skipChildren();
            }
        }
        return new Explanation(members, missing);
    }

    private static Explanation.Member readMember(JsonParser parser) throws IOException {
        Values.object(parser);
        String id = null;
        List<String> skills = List.of();
        List<String> unique = List.of();
        double cost = 0;
        double valueLost = 0;
        for (String field; (field = Values.nextField(parser)) != null; ) {
            switch (field) {
                case "id" -> id = Values.text(parser);
                case "skills" -> skills = Values.list(parser, Values::text);
                case "unique" -> unique = Values.list(parser, Values::text);
                case "cost" -> cost = Values.number(parser);
                case "valueLost" -> valueLost = Values.number(parser);
                default -> parser.skipChildren();
            }
        }
        return new Explanation.Member(Values.required(parser, "id", id), skills, unique, cost, valueLost);
    }

    private static Explanation.MissingSkill readMissing(JsonParser parser) throws IOException {
        Values.object(parser);
        String skill = null;
        int holders = 0;
        String expert = null;
        Double cost = null;
        Double valueChange = null;
        List<String> breaks = List.of();
        for (String field; (field = Values.nextField(parser, OPTIONAL)) != null; ) {
            switch (field) {
                case "skill" -> skill = Values.text(parser);
                case "holders" -> holders = Values.count(parser, 0);
                case "expert" -> expert = Values.text(parser);
                case "cost" -> cost = Values.number(parser);
                case "valueChange" -> valueChange = Values.number(parser);
                case "breaks" -> breaks = Values.list(parser, Values::text);
                default -> parser.skipChildren();
            }
        }
        return new Explanation.MissingSkill(
                Values.required(parser, "skill", skill), holders, expert, cost, valueChange, breaks);
    }
}
