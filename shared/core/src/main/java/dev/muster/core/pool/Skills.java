package dev.muster.core.pool;

import java.text.Normalizer;
import java.util.Locale;

/** Decides when two spellings name the same skill. */
public final class Skills {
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
