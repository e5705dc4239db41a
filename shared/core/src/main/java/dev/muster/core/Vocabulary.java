package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.pool.Skills;
import dev.muster.core.pool.Synonyms;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Which names mean one skill in a pool, and which skills bring others with them.
 *
 * @param aliases from a name to another name of the same skill, such as k8s to kubernetes. A name that is its own alias
 *     is kept out of the standard list
 * @param implies from a skill to those that its holders also have, at the same level. It is one way, and transitive
 * @param standard whether to ignore spaces and punctuation that carry no meaning, to add Muster's list of aliases, and
 *     to read an entry such as "PHP (Laravel)" or "C/C++" as each of its parts too
 */
public record Vocabulary(Map<String, String> aliases, Map<String, List<String>> implies, boolean standard) {
    public static final Vocabulary NONE = new Vocabulary(Map.of(), Map.of(), false);
    public static final Vocabulary STANDARD = new Vocabulary(Map.of(), Map.of(), true);

    public Vocabulary {
        checkSize("aliases", aliases);
        checkSize("implies", implies);
        aliases.forEach((name, other) -> checkNames("aliases", name, List.of(other)));
        implies.forEach((name, others) -> checkNames("implies", name, others));
        aliases = Collections.unmodifiableMap(new LinkedHashMap<>(aliases));
        Map<String, List<String>> copied = new LinkedHashMap<>();
        implies.forEach((name, others) -> copied.put(name, List.copyOf(others)));
        implies = Collections.unmodifiableMap(copied);
        if (!aliases.isEmpty() || !implies.isEmpty()) {
            // Entries that contradict each other are refused here, before a pool has been read.
            new Synonyms(aliases, implies, standard);
        }
    }

    public boolean isEmpty() {
        return aliases.isEmpty() && implies.isEmpty() && !standard;
    }

    private static void checkSize(String field, Map<String, ?> entries) {
        if (entries.size() > Synonyms.MOST_ENTRIES) {
            throw new BadInputException(
                    "limit-exceeded",
                    field + " has " + entries.size() + " entries, and the limit is " + Synonyms.MOST_ENTRIES);
        }
    }

    private static void checkNames(String field, String name, List<String> others) {
        if (Skills.key(name).isEmpty() || others.stream().map(Skills::key).anyMatch(String::isEmpty)) {
            throw new BadInputException("invalid-value", field + " has an empty skill in the entry " + quote(name));
        }
    }
}
