package dev.muster.formats.profiles;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.Filter;
import dev.muster.core.Profile;
import dev.muster.core.numbers.Amounts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A profile as people type it: {@code java>=3, sql where country=PT among ana,bo}. Each of the three parts is optional. */
public final class ProfileText {
    private static final Pattern FILTER_FIRST = Pattern.compile("[^,=<>\"]+(!=|<=|=)");

    private ProfileText() {}

    public static Profile parse(String text) {
        String rest = " " + text.strip();
        List<String> ids = null;
        int among = Phrases.find(rest, " among ", 0);
        if (among >= 0) {
            ids = Phrases.split(rest.substring(among + " among ".length()), ",").stream()
                    .map(Phrases::unquoted)
                    .toList();
            rest = rest.substring(0, among);
        }
        Map<String, Filter> where = Map.of();
        int filters = Phrases.find(rest, " where ", 0);
        if (filters >= 0) {
            where = FilterText.parse(rest.substring(filters + " where ".length()));
            rest = rest.substring(0, filters);
        } else if (FILTER_FIRST.matcher(rest).lookingAt()) {
            where = FilterText.parse(rest);
            rest = "";
        }
        List<String> skills = new ArrayList<>();
        Map<String, Double> levels = new LinkedHashMap<>();
        if (!rest.strip().equalsIgnoreCase("anyone")) {
            for (String part : Phrases.split(rest, ",")) {
                Phrases.split(part, " + ").forEach(skill -> skills.add(skill(skill, levels)));
            }
        }
        return new Profile(skills, levels, where, ids);
    }

    /** Skills with their levels, as in {@code java>=3,sql=2} or {@code java:3;sql:2}. */
    public static Map<String, Double> levels(String text) {
        Map<String, Double> levels = new LinkedHashMap<>();
        for (String entry : Phrases.entries(text)) {
            for (String part : Phrases.split(entry, ",")) {
                int sign = Math.max(part.lastIndexOf('='), part.lastIndexOf(':'));
                if (sign < 1) {
                    throw Phrases.refusal(part, "a skill with its level, such as java>=3");
                }
                String name = part.substring(0, part.charAt(sign - 1) == '>' ? sign - 1 : sign);
                put(
                        levels,
                        Phrases.unquoted(name.strip()),
                        part.substring(sign + 1).strip());
            }
        }
        return levels;
    }

    /** The name of a skill that may be written as {@code java>=3}. Its level goes into the map. */
    public static String skill(String text, Map<String, Double> levels) {
        int sign = Phrases.find(text, ">=", 0);
        String name = (sign < 0 ? text : text.substring(0, sign)).strip();
        if (Stream.of("=", "<", ">").anyMatch(other -> Phrases.find(name, other, 0) >= 0)) {
            throw Phrases.refusal(text, "a skill such as java or java>=3; a filter comes after the word where");
        }
        if (sign >= 0) {
            put(levels, Phrases.unquoted(name), text.substring(sign + 2).strip());
        }
        return Phrases.unquoted(name);
    }

    /** What to call a role that has no id. */
    static String name(Profile profile) {
        String skills = profile.skills().stream()
                .map(skill -> {
                    Double level = profile.levels().get(skill);
                    return level == null ? skill : skill + ">=" + Amounts.text(level);
                })
                .collect(joining(" + "));
        String filters = profile.where().entrySet().stream()
                .map(filter -> filter.getKey() + " " + filter.getValue())
                .collect(joining(", "));
        return (skills.isEmpty() ? "anyone" : skills) + (filters.isEmpty() ? "" : " (" + filters + ")");
    }

    private static void put(Map<String, Double> levels, String skill, String text) {
        double level = Phrases.isNumber(text) ? Phrases.number(text) : 0;
        if (level <= 0) {
            throw new BadInputException(
                    "invalid-value",
                    "the level of " + quote(skill) + " must be a number above 0, but is " + quote(text));
        }
        levels.merge(skill, level, Math::max);
    }
}
