package dev.muster.bench.output;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/** Prints a Markdown table a row at a time, as a benchmark gets its results. */
public final class MarkdownTable {
    private static final int NARROWEST = 10;
    private static final int FIRST_COLUMN = 14;

    private final PrintWriter out;
    private final int[] widths;

    public MarkdownTable(PrintWriter out, List<String> headings) {
        this.out = out;
        widths = headings.stream()
                .mapToInt(heading -> Math.max(NARROWEST, heading.length()))
                .toArray();
        widths[0] = Math.max(widths[0], FIRST_COLUMN);
        row(headings);
        row(Arrays.stream(widths).mapToObj("-"::repeat).toList());
    }

    public void row(List<String> cells) {
        StringBuilder line = new StringBuilder("|");
        for (int column = 0; column < widths.length; column++) {
            line.append(String.format(" %" + (column == 0 ? "-" : "") + widths[column] + "s |", cells.get(column)));
        }
        out.println(line);
    }

    /** Three significant digits, which is more than a timing is good for. */
    public static String figure(double number) {
        return Double.isFinite(number)
                ? new BigDecimal(number)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                : "-";
    }
}
