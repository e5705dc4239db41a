package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Pool;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a pool has that a skill with no holder may have been meant for.
 *
 * @param didYouMean up to three skills that have holders, as the pool spells them, the likeliest first
 * @param advice which option would join the skill to the first of them; null if they are only related, or none
 */
public record OtherSpellings(
        List<String> didYouMean, @Nullable String advice) {
    private static final int MOST = 3;

    /** Beside these, a likeness is a number of slips. Less is likelier. */
    private static final int STANDARD_SYNONYM = 0;

    private static final int PART_OF_THE_NAME = 3;
    private static final int UNLIKE = 4;

    /**
     * A spelling, prepared for comparison.
     *
     * @param standard its key under the standard vocabulary
     * @param parts likewise, the skills that it lists together
     * @param letters a bit for each character of {@code compact}, so that most names are told apart at a glance
     */
    record Form(
            String name,
            String key,
            String compact,
            String standard,
            List<String> parts,
            long letters,
            long standardLetters) {
        static Form of(String name) {
            String key = Skills.key(name);
            String compact = Skills.compact(key);
            String standard = Synonyms.standard().canonical(key);
            List<String> parts = Synonyms.standard().parts(name).stream()
                    .map(part -> Synonyms.standard().canonical(Skills.key(part)))
                    .toList();
            return new Form(name, key, compact, standard, parts, lettersOf(compact), lettersOf(standard));
        }

        private static long lettersOf(String text) {
            return text.chars().mapToLong(letter -> 1L << letter).reduce(0, (a, b) -> a | b);
        }
    }

    private record Match(String name, int skill, int likeness, int holders) {}

    static OtherSpellings among(List<Form> forms, Pool pool, String skill) {
        Form wanted = Form.of(skill);
        int own = pool.skillNumber(wanted.key);
        List<Match> matches = new ArrayList<>();
        for (Form form : forms) {
            int likeness = likeness(wanted, form);
            int number = likeness == UNLIKE ? -1 : pool.skillNumber(form.key);
            if (number >= 0 && number != own && pool.holders(number).size() > 0) {
                matches.add(new Match(
                        form.name, number, likeness, pool.holders(number).size()));
            }
        }
        matches.sort(Comparator.comparingInt(Match::likeness)
                .thenComparingInt(match -> -match.holders)
                .thenComparing(Match::name));
        Set<Integer> named = new HashSet<>();
        matches.removeIf(match -> !named.add(match.skill));
        return new OtherSpellings(
                matches.stream().limit(MOST).map(Match::name).toList(),
                matches.isEmpty() ? null : advice(pool, skill.strip(), matches.get(0)));
    }

    private static @Nullable String advice(Pool pool, String skill, Match best) {
        if (best.likeness == PART_OF_THE_NAME) {
            return null;
        }
        if (best.likeness == STANDARD_SYNONYM && !pool.vocabulary().standard()) {
            return "vocabulary: standard (--vocabulary standard) joins " + quote(skill) + " and " + quote(best.name);
        }
        return "aliases (--alias " + quote(skill + "=" + best.name) + ") joins " + quote(skill) + " and "
                + quote(best.name);
    }

    private static int likeness(Form wanted, Form form) {
        if (wanted.standard.equals(form.standard) || form.parts.contains(wanted.standard)) {
            return STANDARD_SYNONYM;
        }
        int slips =
                Math.min(slips(wanted, form.compact, form.letters), slips(wanted, form.standard, form.standardLetters));
        if (slips != UNLIKE) {
            return slips;
        }
        return hasWords(form, wanted) || hasWords(wanted, form) ? PART_OF_THE_NAME : UNLIKE;
    }

    private static int slips(Form wanted, String name, long letters) {
        // One slip adds at most one character and drops another.
        if (Long.bitCount(wanted.letters ^ letters) > 2 * Spelling.mostSlips(name)) {
            return UNLIKE;
        }
        int slips = Spelling.slips(wanted.compact, name);
        return slips < 0 ? UNLIKE : Math.max(1, slips);
    }

    /** Whether the part is whole words of the name, as aws is of "aws lambda" but java is not of javascript. */
    private static boolean hasWords(Form name, Form part) {
        if (part.key.isEmpty() || (part.letters & ~name.letters) != 0) {
            return false;
        }
        for (int at = name.key.indexOf(part.key); at >= 0; at = name.key.indexOf(part.key, at + 1)) {
            if (isGap(name.key, at - 1) && isGap(name.key, at + part.key.length())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isGap(String text, int at) {
        return at < 0 || at == text.length() || " /(),:".indexOf(text.charAt(at)) >= 0;
    }
}
