package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.Attributes;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks an expert's levels, attributes and absences, and makes immutable copies that keep their order. */
final class ExpertChecks {
    private static final int LONGEST_ATTRIBUTE_NAME = 200;
    private static final int MOST_LIST_ITEMS = 1000;
    private static final int MOST_ABSENCES = 10_000;

    private ExpertChecks() {}

    static Map<String, Double> levels(String id, Map<String, Double> levels) {
        if (levels.isEmpty()) {
            return Map.of();
        }
        levels.forEach((skill, level) -> {
            if (!(level > 0 && Amounts.isValid(level))) {
                throw invalid("levels", skill, id, "must be a finite number above 0, but is " + Amounts.text(level));
            }
        });
        return Collections.unmodifiableMap(new LinkedHashMap<>(levels));
    }

    /** The skills, followed by those that only the levels name. */
    static List<String> skills(List<String> skills, Map<String, Double> levels) {
        if (levels.isEmpty()) {
            return List.copyOf(skills);
        }
        Set<String> keys = new HashSet<>();
        skills.forEach(skill -> keys.add(Skills.key(skill)));
        List<String> all = new ArrayList<>(skills);
        levels.keySet().stream().filter(skill -> keys.add(Skills.key(skill))).forEach(all::add);
        return List.copyOf(all);
    }

    /** Leaves out blank texts and empty lists, which count as absent. */
    static Map<String, Object> attributes(String id, Map<String, Object> attributes) {
        if (attributes.isEmpty()) {
            return Map.of();
        }
        if (attributes.size() > Attributes.MOST) {
            throw new BadInputException(
                    "limit-exceeded",
                    "expert " + quote(id) + " has " + attributes.size() + " attributes, and the limit is "
                            + Attributes.MOST);
        }
        Set<String> keys = new HashSet<>();
        Map<String, Object> checked = new LinkedHashMap<>();
        attributes.forEach((name, given) -> {
            String key = Skills.key(name);
            if (key.isEmpty() || name.length() > LONGEST_ATTRIBUTE_NAME) {
                throw invalid(
                        "attributes", name, id, "must have a name of 1 to " + LONGEST_ATTRIBUTE_NAME + " characters");
            }
            if (!keys.add(key)) {
                throw new BadInputException(
                        "duplicate-field", "the attributes of expert " + quote(id) + " name " + quote(name) + " twice");
            }
            Object value = value(id, name, given);
            if (value != null) {
                checked.put(name.strip(), value);
            }
        });
        return Collections.unmodifiableMap(checked);
    }

    static List<DateRange> away(String id, List<DateRange> away) {
        if (away.size() > MOST_ABSENCES) {
            throw new BadInputException(
                    "limit-exceeded",
                    "away of expert " + quote(id) + " has " + away.size() + " ranges, and the limit is "
                            + MOST_ABSENCES);
        }
        return List.copyOf(away);
    }

    private static @Nullable Object value(String id, String name, @Nullable Object given) {
        if (given instanceof String text) {
            return Skills.key(text).isEmpty() ? null : text.strip();
        }
        if (given instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue() + 0.0;
        }
        if (given instanceof List<?> items && items.stream().allMatch(String.class::isInstance)) {
            return list(id, name, items);
        }
        if (given == null || given instanceof Boolean) {
            return given;
        }
        throw invalid(
                "attributes",
                name,
                id,
                "must be text, a finite number, a boolean or a list of text, but is " + quote(given.toString()));
    }

    private static @Nullable List<String> list(String id, String name, List<?> items) {
        if (items.size() > MOST_LIST_ITEMS) {
            throw new BadInputException(
                    "limit-exceeded",
                    "attribute " + quote(name) + " of expert " + quote(id) + " has " + items.size()
                            + " items, and the limit is " + MOST_LIST_ITEMS);
        }
        List<String> texts = items.stream()
                .map(item -> ((String) item).strip())
                .filter(text -> !Skills.key(text).isEmpty())
                .toList();
        return texts.isEmpty() ? null : texts;
    }

    private static BadInputException invalid(String field, String name, String id, String fault) {
        return new BadInputException(
                "invalid-value", quote(name) + " in the " + field + " of expert " + quote(id) + " " + fault);
    }
}
