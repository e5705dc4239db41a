package dev.muster.bench.paper;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** How the report writes names and numbers, and which colour each solver has. */
final class Markup {
    /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#56b4e9", "#e69f00", "#cc79a7", "#009e73", "#d55e00", "#000000", "#c9b800");

    private Markup() {}

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    static String fixed(double number, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", number);
    }

    /** Rounds down, so that 1.000 means that no task fell short. */
    static String ratio(double ratio) {
        return BigDecimal.valueOf(ratio + 1e-12).setScale(3, RoundingMode.FLOOR).toPlainString();
    }

    /** Two significant digits, which is as much as a timing can bear. */
    static String rough(double number) {
        BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(2));
        return number >= 1000
                ? String.format(Locale.ROOT, "%,d", rounded.longValue())
                : rounded.stripTrailingZeros().toPlainString();
    }

    static String colour(int place) {
        return COLOURS.get(place % COLOURS.size());
    }
}
