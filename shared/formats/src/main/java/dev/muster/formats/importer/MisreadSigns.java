package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Pool;
import dev.muster.core.pool.Skills;
import dev.muster.formats.columns.Reading;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches the first skills of a file for signs that it was read without an error but wrongly. */
public final class MisreadSigns {
    private static final int MOST_MENTIONS = 20_000;

    /** In a smaller file, it is no surprise that no two rows share a skill. */
    private static final int FEWEST_ROWS = 10;

    /** Part of each warning about what a file holds by itself. */
    static final String MISREAD = "so the file may be misread";

    private final Set<String> skills = new LinkedHashSet<>();
    private int mentions;
    private int rows;

    void add(List<String> rowSkills) {
        if (mentions < MOST_MENTIONS) {
            rows += rowSkills.isEmpty() ? 0 : 1;
            mentions += rowSkills.size();
            rowSkills.forEach(skill -> skills.add(Skills.key(skill)));
        }
    }

    /** @param pool what tasks are for; empty for a file of experts, or if it is not known */
    List<String> warnings(Pool pool) {
        if (pool.size() > 0) {
            return Stream.ofNullable(ofWanted(skills, pool)).toList();
        }
        if (mentions > 1 && skills.stream().allMatch(skill -> skill.matches("[\\d.,]+"))) {
            return List.of(Reading.WARNING + "every skill is a number, " + MISREAD + "; is the right column taken?");
        }
        if (rows >= FEWEST_ROWS && skills.size() == mentions) {
            return List.of(Reading.WARNING + "no two rows share a skill, " + MISREAD + "; is "
                    + quote(skills.iterator().next()) + " one skill?");
        }
        return List.of();
    }

    /** The warning if most of the wanted skills are unknown to the pool; otherwise null. */
    public static @Nullable String ofWanted(Collection<String> wanted, Pool pool) {
        List<String> unknown = wanted.stream()
                .filter(skill -> pool.skillNumber(Skills.key(skill)) < 0)
                .toList();
        return unknown.size() * 2 <= wanted.size()
                ? null
                : Reading.WARNING + "nobody has " + unknown.size() + " of the " + wanted.size()
                        + " wanted skills, such as " + quote(unknown.get(0))
                        + ", so a file may be misread; muster inspect shows what was understood";
    }
}
