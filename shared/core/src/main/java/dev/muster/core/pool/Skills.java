package dev.muster.core.pool;

import java.text.Normalizer;
import java.util.Locale;

/** Decides when two spellings name the same skill. */
public final class Skills {
    private static final String SEPARATORS = " \t_.,:;/\\()[]'\"’·-‐–—";

    private Skills() {}

    /** The spelling after trimming, Unicode normalisation (NFKC) and case folding. */
    public static String key(String skill) {
        if (isPlain(skill)) {
            return skill;
        }
        // Upper then lower case folds what lower case alone misses, such as ß and ss.
        String folded = Normalizer.normalize(skill, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
        return Normalizer.normalize(folded, Normalizer.Form.NFKC).strip();
    }

    /**
     * A {@link #key} without the spaces and punctuation that carry no meaning, so that "node js" is "node.js". They do
     * carry one between digits (2.7), as a first dot (.net) and as a last dash (c--). Signs such as + and # all stay.
     */
    static String compact(String key) {
        StringBuilder compact = new StringBuilder(key.length());
        for (int from = 0, to; from < key.length(); from = to) {
            to = from + 1;
            if (isSeparator(key, from)) {
                while (to < key.length() && isSeparator(key, to)) {
                    to++;
                }
                if (!carriesMeaning(key, from, to)) {
                    continue;
                }
            }
            compact.append(key, from, to);
        }
        return compact.isEmpty() ? key : compact.toString();
    }

    private static boolean isSeparator(String key, int at) {
        return SEPARATORS.indexOf(key.charAt(at)) >= 0;
    }

    private static boolean carriesMeaning(String key, int from, int to) {
        if (from == 0) {
            return to == 1 && key.charAt(0) == '.';
        }
        if (to == key.length()) {
            return key.charAt(from) == '-';
        }
        return Character.isDigit(key.charAt(from - 1)) && Character.isDigit(key.charAt(to));
    }

    private static boolean isPlain(String skill) {
        int last = skill.length() - 1;
        for (int at = 0; at <= last; at++) {
            char letter = skill.charAt(at);
            boolean outerSpace = letter == ' ' && (at == 0 || at == last);
            if (letter < ' ' || letter > '~' || (letter >= 'A' && letter <= 'Z') || outerSpace) {
                return false;
            }
        }
        return true;
    }
}
