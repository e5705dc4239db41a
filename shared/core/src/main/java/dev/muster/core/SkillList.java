package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.Skills;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The skills of a task or profile as they are gathered: each once, trimmed, in its first spelling. */
final class SkillList {
    private final Map<String, String> spellings = new LinkedHashMap<>();
    private final String owner;

    /** @param owner starts each refusal, as in {@code task "t": } */
    SkillList(String owner) {
        this.owner = owner;
    }

    /** Lists the skill unless it is listed, and returns its first spelling. */
    String add(String skill) {
        String key = Skills.key(skill);
        if (key.isEmpty()) {
            throw refusal("a skill must not be empty");
        }
        return spellings.computeIfAbsent(key, unused -> skill.strip());
    }

    List<String> spellings() {
        return List.copyOf(spellings.values());
    }

    List<String> keys() {
        return List.copyOf(spellings.keySet());
    }

    /** Checks the levels, lists their skills, and returns them by first spelling. */
    Map<String, Double> addLevels(Map<String, Double> levels) {
        levels.forEach((skill, level) -> {
            add(skill);
            if (!(level > 0 && Amounts.isValid(level))) {
                throw refusal("levels of " + quote(skill) + " must be a number above 0, but is " + Amounts.text(level));
            }
        });
        return bySpelling("levels", levels);
    }

    /** Checks a field that gives listed skills an amount each, and returns it by first spelling. */
    Map<String, Double> bySpelling(String field, Map<String, Double> amounts) {
        Map<String, Double> checked = new LinkedHashMap<>();
        amounts.forEach((skill, amount) -> {
            String spelling = spellings.get(Skills.key(skill));
            if (spelling == null) {
                throw refusal(field + " names " + quote(skill) + ", which is not one of the task's skills");
            }
            if (checked.put(spelling, Amounts.checked(owner + field + " of " + quote(skill), amount)) != null) {
                throw refusal(field + " names " + quote(skill) + " twice");
            }
        });
        return checked.isEmpty() ? Map.of() : Collections.unmodifiableMap(checked);
    }

    private BadInputException refusal(String detail) {
        return new BadInputException("invalid-value", owner + detail);
    }
}
