package dev.muster.formats.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;

/** Guesses the encoding of a text that is neither UTF-8 nor Windows-1252, for a suggestion. */
final class CodePages {
    private static final int BYTES = 1 << 16;
    private static final List<String> LIKELY =
            List.of("windows-1251", "windows-1250", "IBM850", "x-MacRoman", "Shift_JIS", "GBK", "EUC-KR");

    private CodePages() {}

    /** The first under which the most of the text looks like words. */
    static String likeliest(Source source) throws IOException {
        byte[] head;
        try (InputStream in = source.open()) {
            head = in.readNBytes(BYTES);
        }
        return LIKELY.stream()
                .filter(Charset::isSupported)
                .max(Comparator.comparingDouble(name -> wordiness(new String(head, Charset.forName(name)))))
                .orElseThrow();
    }

    private static double wordiness(String text) {
        int foreign = 0;
        double fitting = 0;
        for (int at = 1; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter >= 0x80) {
                foreign++;
                fitting += fit(text.charAt(at - 1), letter);
            }
        }
        return foreign == 0 ? 0 : fitting / foreign;
    }

    /** A word keeps to one script and has no capital after a small letter, and accented letters seldom meet. */
    private static double fit(char before, char letter) {
        if (!Character.isLetter(letter)
                || (letter >= 0xFF61 && letter <= 0xFF9F)
                || (Character.isUpperCase(letter) && Character.isLetter(before))) {
            return 0;
        }
        var script = Character.UnicodeScript.of(letter);
        if (script == Character.UnicodeScript.LATIN) {
            return before >= 0x80 ? 0.3 : letter <= 0xFF ? 1 : 0.9;
        }
        boolean afterLatin = Character.UnicodeScript.of(before) == Character.UnicodeScript.LATIN;
        return afterLatin ? 0 : script == Character.UnicodeScript.HAN ? 0.9 : 1;
    }
}
