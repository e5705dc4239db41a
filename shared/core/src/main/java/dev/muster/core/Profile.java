package dev.muster.core;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes a person, for a role, a rule or a preference. An expert fits if every part holds.
 *
 * @param skills they have all of these, and those in {@code levels}
 * @param levels the least level of a skill
 * @param where they pass the filter on each of these attributes
 * @param ids they are one of these; null for anyone
 */
public record Profile(
        List<String> skills,
        Map<String, Double> levels,
        Map<String, Filter> where,
        @Nullable List<String> ids) {
    public static final Profile ANYONE = of();

    public Profile {
        SkillList list = new SkillList("");
        skills.forEach(list::add);
        levels = list.addLevels(levels);
        skills = list.spellings();
        where = checked(where);
        ids = ids == null ? null : List.copyOf(new LinkedHashSet<>(ids));
    }

    public static Profile of(String... skills) {
        return new Profile(List.of(skills), Map.of(), Map.of(), null);
    }

    public Profile withLevel(String skill, double level) {
        Map<String, Double> more = new LinkedHashMap<>(levels);
        more.put(skill, level);
        return new Profile(skills, more, where, ids);
    }

    public Profile withFilter(String attribute, Filter filter) {
        Map<String, Filter> more = new LinkedHashMap<>(where);
        more.put(attribute, filter);
        return new Profile(skills, levels, more, ids);
    }

    public Profile withIds(String... experts) {
        return new Profile(skills, levels, where, List.of(experts));
    }

    static Map<String, Filter> checked(Map<String, Filter> where) {
        if (where.keySet().stream().anyMatch(String::isBlank)) {
            throw new BadInputException("invalid-value", "an attribute in where must have a name");
        }
        return where.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(where));
    }
}
