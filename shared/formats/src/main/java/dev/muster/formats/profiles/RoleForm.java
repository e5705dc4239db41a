package dev.muster.formats.profiles;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A role, typed as in {@code backend: 2 x java>=3 where country=PT (optional, weight 3)}. */
public final class RoleForm implements EntryForm<Role> {
    private static final List<String> FIELDS = ProfileParts.fieldsWith("id", "count", "optional", "weight");
    private static final Pattern ID = Pattern.compile("([^:=<>,\"]++):(?!\\s*+[\\d.]++\\s*+(?:,|$))");
    private static final Pattern COUNT = Pattern.compile("(-?\\d{1,9}) ?[x×*](?:\\s+|$)", Pattern.CASE_INSENSITIVE);
    private static final Pattern COLON_LEVEL = Pattern.compile("[^=]*:\\s*+[\\d.]++\\s*+");
    private static final Pattern TERMS = Pattern.compile(
            "\\((?=optional|weight)(optional)?(?:,? ?weight ?[ =]([^ ,()]++))?(?:,? ?(optional))?\\)$",
            Pattern.CASE_INSENSITIVE);

    @Override
    public Role read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        ProfileParts parts = new ProfileParts();
        String id = null;
        int count = 1;
        boolean optional = false;
        double weight = 1;
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "id" -> id = Values.id(parser, limits);
                case "count" -> count = Values.count(parser, 1);
                case "optional" -> optional = Values.bool(parser);
                case "weight" -> weight = Values.amount(parser);
                default -> parts.read(parser, field, FIELDS, limits);
            }
        }
        try {
            return role(id, parts.profile(), count, optional, weight);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
    }

    @Override
    public void write(JsonGenerator generator, Role role) throws IOException {
        generator.writeStartObject();
        generator.writeStringField("id", role.id());
        generator.writeNumberField("count", role.count());
        ProfileParts.write(generator, role.profile());
        if (role.optional()) {
            generator.writeBooleanField("optional", true);
        }
        if (role.weight() != 1) {
            Values.writeNumber(generator, "weight", role.weight());
        }
        generator.writeEndObject();
    }

    @Override
    public Role parse(String text) {
        String rest = text;
        var terms = TERMS.matcher(rest);
        boolean hasTerms = terms.find();
        boolean optional = hasTerms && (terms.group(1) != null || terms.group(3) != null);
        double weight = hasTerms && terms.group(2) != null ? Phrases.number(terms.group(2)) : 1;
        rest = hasTerms ? rest.substring(0, terms.start()) : rest;

        var named = ID.matcher(rest);
        String id = named.lookingAt() ? named.group(1).strip() : null;
        rest = (id == null ? rest : rest.substring(named.end())).strip();

        var counted = COUNT.matcher(rest);
        boolean hasCount = counted.lookingAt();
        Profile profile = ProfileText.parse(hasCount ? rest.substring(counted.end()) : rest);
        for (String skill : profile.skills()) {
            if (COLON_LEVEL.matcher(skill).matches()) {
                throw Phrases.refusal(skill, "how a role gives a level; write it as in java>=3");
            }
        }
        return role(id, profile, hasCount ? Integer.parseInt(counted.group(1)) : 1, optional, weight);
    }

    private static Role role(@Nullable String id, Profile profile, int count, boolean optional, double weight) {
        return new Role(id == null ? ProfileText.name(profile) : id, profile, count, optional, weight);
    }
}
