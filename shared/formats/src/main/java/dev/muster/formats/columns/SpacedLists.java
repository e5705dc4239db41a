package dev.muster.formats.columns;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Tells whether the cells of a column that has no separator are lists with spaces between their skills. */
final class SpacedLists {
    private static final int MOST_CELLS = 2000;
    private static final Set<String> JOINERS = Set.of("and", "&", "of", "for", "in", "with", "the", "to", "/", "-");

    private final Predicate<String> isKnownSkill;
    private int cells;
    private int spaced;
    private int ofCommonSkills;
    private int longAndUnjoined;
    private int knownWhole;
    private int words;
    private int knownWords;

    SpacedLists(Predicate<String> isKnownSkill) {
        this.isKnownSkill = isKnownSkill;
    }

    void survey(String text) {
        if (cells == MOST_CELLS) {
            return;
        }
        cells++;
        if (text.indexOf(' ') > 0) {
            List<String> parts = List.of(text.split(" +", -1));
            boolean joined = parts.stream().anyMatch(JOINERS::contains);
            spaced++;
            ofCommonSkills +=
                    !joined && parts.stream().filter(CommonSkills::has).count() > 1 ? 1 : 0;
            longAndUnjoined += !joined && parts.size() > 4 ? 1 : 0;
            knownWhole += isKnownSkill.test(text) ? 1 : 0;
            words += parts.size();
            knownWords += (int) parts.stream().filter(isKnownSkill).count();
        }
    }

    /** Whether the pool has the words as skills, and none of the cells. */
    boolean areShownByPool() {
        return spaced > 0 && knownWhole == 0 && knownWords * 5 >= words * 4;
    }

    boolean areLikely() {
        return knownWhole == 0 && Math.max(ofCommonSkills, longAndUnjoined) * 2 > cells;
    }
}
