package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.Vocabulary;
import dev.muster.formats.table.FileOptions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes a pool's vocabulary of the options, on top of what a JSON file of experts says itself. */
final class Vocabularies {
    private Vocabularies() {}

    static Vocabulary of(FileOptions options, Vocabulary own) {
        Map<String, String> aliases = new LinkedHashMap<>(own.aliases());
        pairs(options, "aliases", "k8s=kubernetes").forEach(pair -> aliases.put(pair.getKey(), pair.getValue()));
        Map<String, List<String>> implies = new LinkedHashMap<>();
        own.implies().forEach((skill, others) -> implies.put(skill, new ArrayList<>(others)));
        pairs(options, "implies", "django=python")
                .forEach(pair -> implies.computeIfAbsent(pair.getKey(), unused -> new ArrayList<>())
                        .add(pair.getValue()));
        return new Vocabulary(aliases, implies, own.standard() || options.choice("vocabulary", "standard") != null);
    }

    /** After a comma, a name alone adds to the entry before it, as in {@code django=python,web}. */
    private static List<Map.Entry<String, String>> pairs(FileOptions options, String option, String example) {
        List<Map.Entry<String, String>> pairs = new ArrayList<>();
        for (String line : requireNonNullElse(options.get(option), "").lines().toList()) {
            String name = null;
            for (String part : line.split(",", -1)) {
                String[] sides = part.split("=", 2);
                name = sides.length == 2 ? sides[0].strip() : option.equals("implies") ? name : null;
                if (name == null) {
                    throw new BadInputException(
                            "invalid-value", option + " must be as in " + example + ", but has " + quote(part));
                }
                pairs.add(Map.entry(name, sides[sides.length - 1].strip()));
            }
        }
        return pairs;
    }
}
