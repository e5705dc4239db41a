package dev.muster.formats.profiles;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Filter;
import dev.muster.core.Profile;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A profile as JSON, whose fields stand among those of its role, rule or preference. */
final class ProfileParts {
    private static final List<String> FIELDS = List.of("skills", "levels", "where", "ids");

    private List<String> skills = List.of();
    private Map<String, Double> levels = Map.of();
    private Map<String, Filter> where = Map.of();
    private @Nullable List<String> ids;

    static List<String> fieldsWith(String... own) {
        return Stream.concat(Stream.of(own), FIELDS.stream()).toList();
    }

    /** Takes the value that the parser stands on, or refuses a field that is not a profile's. */
    void read(JsonParser parser, String field, List<String> known, Limits limits) throws IOException {
        switch (field) {
            case "skills" -> skills = Values.skills(parser, limits);
            case "levels" -> levels = Values.map(parser, limits, Values::level);
            case "where" -> where = FilterJson.read(parser, limits);
            case "ids" -> ids = Values.ids(parser, limits);
            default -> throw Values.unknown(parser, known);
        }
    }

    Profile profile() {
        return new Profile(skills, levels, where, ids);
    }

    static void write(JsonGenerator generator, Profile profile) throws IOException {
        if (!profile.skills().isEmpty()) {
            Values.writeTexts(generator, "skills", profile.skills());
        }
        if (!profile.levels().isEmpty()) {
            generator.writeFieldName("levels");
            Values.writeNumbers(generator, profile.levels());
        }
        if (!profile.where().isEmpty()) {
            generator.writeFieldName("where");
            FilterJson.write(generator, profile.where());
        }
        List<String> named = profile.ids();
        if (named != null) {
            Values.writeTexts(generator, "ids", named);
        }
    }
}
