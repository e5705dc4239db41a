package dev.muster.formats.profiles;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Takes typed text apart. Whatever stands in double quotes is one word, and so is a list in brackets. */
final class Phrases {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d{1,15}(\\.\\d{1,15})?|\\.\\d{1,15})");

    private static final Pattern SPACES = Pattern.compile("\\h++");

    private Phrases() {}

    /** Where the sign or word next stands, in any case; -1 if nowhere. */
    static int find(String text, String sign, int from) {
        boolean quoted = false;
        int depth = 0;
        for (int at = from; at < text.length(); at++) {
            if (!quoted && depth == 0 && text.regionMatches(true, at, sign, 0, sign.length())) {
                return at;
            }
            char letter = text.charAt(at);
            quoted ^= letter == '"';
            depth = quoted ? depth : letter == '(' ? depth + 1 : letter == ')' ? Math.max(0, depth - 1) : depth;
        }
        return -1;
    }

    /** The parts that are not blank, trimmed. */
    static List<String> split(String text, String sign) {
        List<String> parts = new ArrayList<>();
        int from = 0;
        for (int to; (to = find(text, sign, from)) >= 0; from = to + sign.length()) {
            parts.add(text.substring(from, to).strip());
        }
        parts.add(text.substring(from).strip());
        parts.removeIf(String::isEmpty);
        return parts;
    }

    /** What a cell or an argument lists with semicolons or line breaks between. */
    static List<String> entries(String text) {
        return split(withPlainSpaces(text).replace('\r', ';').replace('\n', ';'), ";");
    }

    /** Outside quotes, a tab, a no-break space or a run of spaces parts words as one space does. */
    private static String withPlainSpaces(String text) {
        String[] pieces = text.split("\"", -1);
        for (int outside = 0; outside < pieces.length; outside += 2) {
            pieces[outside] = SPACES.matcher(pieces[outside]).replaceAll(" ");
        }
        return String.join("\"", pieces);
    }

    static String unquoted(String text) {
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1)
                : text;
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    static double number(String text) {
        if (!isNumber(text)) {
            throw refusal(text, "a number");
        }
        return Double.parseDouble(text);
    }

    static BadInputException refusal(String text, String expected) {
        return new BadInputException("invalid-value", quote(text) + " is not " + expected);
    }
}
