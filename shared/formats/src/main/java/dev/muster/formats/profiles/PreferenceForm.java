package dev.muster.formats.profiles;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Preference;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** A preference, typed as in {@code country=PT penalty 100} or {@code java>=4 penalty 50}. */
public final class PreferenceForm implements EntryForm<Preference> {
    private static final List<String> FIELDS = ProfileParts.fieldsWith("penalty");
    private static final Pattern PENALTY =
            Pattern.compile("[ ,(]penalty ?[ =]([^ ()]++)\\)?$", Pattern.CASE_INSENSITIVE);

    @Override
    public Preference read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        ProfileParts parts = new ProfileParts();
        Double penalty = null;
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            if (field.equals("penalty")) {
                penalty = Values.amount(parser);
            } else {
                parts.read(parser, field, FIELDS, limits);
            }
        }
        double given = Values.required(parser, "penalty", penalty);
        return Values.made(parser, () -> new Preference(parts.profile(), given));
    }

    @Override
    public void write(JsonGenerator generator, Preference preference) throws IOException {
        generator.writeStartObject();
        ProfileParts.write(generator, preference.profile());
        Values.writeNumber(generator, "penalty", preference.penalty());
        generator.writeEndObject();
    }

    @Override
    public Preference parse(String text) {
        var penalty = PENALTY.matcher(text);
        if (!penalty.find()) {
            throw Phrases.refusal(text, "a preference such as 'country=PT penalty 100'");
        }
        return new Preference(ProfileText.parse(text.substring(0, penalty.start())), Phrases.number(penalty.group(1)));
    }
}
