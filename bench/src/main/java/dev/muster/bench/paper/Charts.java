package dev.muster.bench.paper;

import static dev.muster.bench.paper.Markup.colour;
import static dev.muster.bench.paper.Markup.escape;
import static dev.muster.bench.paper.Markup.fixed;

import dev.muster.bench.paper.Trial.Outcome;
import dev.muster.core.numbers.Amounts;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Draws the trials of one objective as inline SVG, so that the report needs no script and prints as it looks. */
final class Charts {
    private static final int LEFT = 42;
    private static final int TOP = 10;
    private static final int BOTTOM = 24;
    private static final int RIGHT = 12;

    private final StringBuilder svg = new StringBuilder();
    private final int width;
    private final int height;
    private final double low;
    private final double high;

    /** Starts a chart with a grid whose round numbers take in 0 and the range. */
    private Charts(int width, int height, double least, double most, String label) {
        this.width = width;
        this.height = height;
        double step = roundStep((Math.max(0, most) - Math.min(0, least)) / 5);
        long first = (long) Math.floor(Math.min(0, least) / step);
        long last = Math.max(first + 1, (long) Math.ceil(Math.max(0, most) / step - 1e-9));
        low = first * step;
        high = last * step;
        add("<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">", width, height, escape(label));
        for (long tick = first; tick <= last; tick++) {
            double y = y(tick * step);
            add("<path class=\"%s\" d=\"M%d %.1fH%d\"/>", tick == 0 ? "axis" : "grid", LEFT, y, width - RIGHT);
            text(LEFT - 6, y + 4, "end", Amounts.text(Amounts.clean(tick * step, high - low)));
        }
    }

    /** Each solver's mean value over the optimum, grouped by set. */
    static String bars(Findings findings) {
        List<String> sets = findings.sets();
        List<String> solvers = findings.solvers();
        Charts chart = new Charts(1080, 240, findings.worstRatio(), 1, "Mean value over the optimum");
        double group = chart.plotWidth() / sets.size();
        double bar = Math.min(40, group * 0.8 / solvers.size());
        for (int place = 0; place < sets.size(); place++) {
            double centre = LEFT + group * (place + 0.5);
            chart.text(centre, chart.height - 6, "middle", sets.get(place));
            for (Trial trial : findings.ofSet(sets.get(place)).trials()) {
                int rank = solvers.indexOf(trial.solver());
                chart.bar(centre + (rank - solvers.size() / 2.0) * bar, bar - 1, trial, colour(rank));
            }
        }
        return chart.end();
    }

    /** Each solver's values on one set, each sorted by itself from high to low, over a band for the optimum. */
    static String sorted(Findings findings, String set) {
        List<Trial> trials = findings.ofSet(set).trials();
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        trials.stream().flatMap(trial -> trial.outcomes().stream()).forEach(outcome -> {
            range.accept(outcome.value());
            range.accept(outcome.optimum());
        });
        Charts chart = new Charts(270, 200, range.getMin(), range.getMax(), "Sorted values on " + set);
        chart.text(LEFT, chart.height - 6, "start", "1");
        chart.text(LEFT + chart.plotWidth() / 2, chart.height - 6, "middle", "tasks, best first");
        chart.text(
                chart.width - RIGHT,
                chart.height - 6,
                "end",
                Integer.toString(trials.get(0).outcomes().size()));
        chart.add("<path class=\"optimum\" d=\"%s\"/>", chart.steps(trials.get(0), Outcome::optimum));
        for (Trial trial : trials) {
            chart.add(
                    "<path class=\"series\" stroke=\"%s\" d=\"%s\"><title>%s</title></path>",
                    colour(findings.solvers().indexOf(trial.solver())),
                    chart.steps(trial, Outcome::value),
                    trial.solver());
        }
        return chart.end();
    }

    private void bar(double x, double barWidth, Trial trial, String fill) {
        double top = y(Math.max(0, trial.ratio()));
        add(
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"><title>%s: %s</title></rect>",
                x,
                top,
                barWidth,
                y(Math.min(0, trial.ratio())) - top,
                fill,
                trial.solver(),
                Markup.ratio(trial.ratio()));
    }

    private String steps(Trial trial, ToDoubleFunction<Outcome> figure) {
        double[] rising = trial.outcomes().stream().mapToDouble(figure).sorted().toArray();
        StringBuilder path = new StringBuilder("M" + LEFT + " " + fixed(y(rising[rising.length - 1]), 1));
        for (int at = rising.length - 2; at >= 0; at--) {
            if (rising[at] != rising[at + 1]) {
                double x = LEFT + plotWidth() * (rising.length - 1 - at) / rising.length;
                path.append('H').append(fixed(x, 1)).append('V').append(fixed(y(rising[at]), 1));
            }
        }
        return path.append('H').append(width - RIGHT).toString();
    }

    private void text(double x, double y, String anchor, String text) {
        add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on this module's class path.
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values));
    }

    private String end() {
        return svg + "</svg>";
    }

    private double plotWidth() {
        return width - LEFT - RIGHT;
    }

    private double y(double value) {
        return TOP + (height - TOP - BOTTOM) * (high - value) / (high - low);
    }

    /** The least of 1, 2 or 5 times a power of ten that is at least this. */
    private static double roundStep(double least) {
        if (least <= 0) {
            return 1;
        }
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double multiple = least / power - 1e-9;
        return power * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
    }
}
