package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Vocabulary;
import dev.muster.core.pool.Synonyms;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A pool's {@code aliases}, {@code implies} and {@code vocabulary}, which stand among its other fields. */
public final class VocabularyJson {
    public static final List<String> FIELDS = List.of("aliases", "implies", "vocabulary");

    private Map<String, String> aliases = Map.of();
    private Map<String, List<String>> implies = Map.of();
    private boolean standard;

    /** Takes the value of one of the {@link #FIELDS}. */
    public void read(JsonParser parser, String field, Limits limits) throws IOException {
        Limits entries = limits.with("skills", Math.max(limits.skills(), Synonyms.MOST_ENTRIES));
        switch (field) {
            case "aliases" -> aliases = Values.map(parser, entries, at -> Values.text(at, limits));
            case "implies" -> implies = Values.map(parser, entries, at -> Values.skills(at, limits));
            default -> {
                if (!Values.text(parser).equals("standard")) {
                    throw Values.wrong(parser, "\"standard\"");
                }
                standard = true;
            }
        }
    }

    public Vocabulary vocabulary() {
        return new Vocabulary(aliases, implies, standard);
    }

    /** Writes into an open object, and nothing for an empty vocabulary. */
    public static void writeFields(JsonGenerator generator, Vocabulary vocabulary) throws IOException {
        writeUnlessEmpty(generator, "aliases", vocabulary.aliases());
        writeUnlessEmpty(generator, "implies", vocabulary.implies());
        Values.writeText(generator, "vocabulary", vocabulary.standard() ? "standard" : null);
    }

    private static void writeUnlessEmpty(JsonGenerator generator, String field, Map<String, ?> entries)
            throws IOException {
        if (!entries.isEmpty()) {
            generator.writeObjectFieldStart(field);
            for (Map.Entry<String, ?> entry : entries.entrySet()) {
                generator.writeFieldName(entry.getKey());
                Values.writePlain(generator, entry.getValue());
            }
            generator.writeEndObject();
        }
    }
}
