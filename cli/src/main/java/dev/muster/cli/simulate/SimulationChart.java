package dev.muster.cli.simulate;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.prices.Policy;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/** Draws each policy's running total as SVG, which shows whether a lead is steady or the luck of a few tasks. */
public final class SimulationChart {
    private static final int LEFT = 90;
    private static final int RIGHT = 620;
    private static final int TOP = 40;
    private static final int BOTTOM = 360;
    private static final int MOST_POINTS = 300;
    private static final int GRID_LINES = 4;
    private static final Map<Policy, String> COLOURS =
            Map.of(Policy.NONE, "#666666", Policy.FLAT, "#e69f00", Policy.DUALS, "#009e73", Policy.NETWORK, "#0072b2");

    private final StringBuilder svg = new StringBuilder();
    private final double low;
    private final double high;

    private SimulationChart(Simulation simulation) {
        DoubleSummaryStatistics range = simulation.playbacks().values().stream()
                .flatMapToDouble(playback -> Arrays.stream(playback.totals()))
                .summaryStatistics();
        low = Math.min(0, range.getMin());
        double most =
                Double.isFinite(simulation.bound()) ? Math.max(simulation.bound(), range.getMax()) : range.getMax();
        high = most > low ? most : low + 1;
    }

    public static String of(Simulation simulation) {
        return new SimulationChart(simulation).draw(simulation);
    }

    private String draw(Simulation simulation) {
        svg.append(
                        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 400' font-family='sans-serif' font-size='13'>\n")
                .append("<rect width='760' height='400' fill='white'/>\n");
        text(LEFT, 22, "start", "black", "Total value, as the replayed tasks arrive");
        for (int line = 0; line <= GRID_LINES; line++) {
            double value = low + (high - low) * line / GRID_LINES;
            path("M" + LEFT + " " + y(value) + "H" + RIGHT, "#dddddd", "");
            text(LEFT - 8, y(value) + 4, "end", "black", Amounts.text(Amounts.estimate(value)));
        }
        List<Task> future = simulation.periods().future();
        text(LEFT, BOTTOM + 22, "start", "black", String.valueOf(future.get(0).from()));
        text(
                RIGHT,
                BOTTOM + 22,
                "end",
                "black",
                String.valueOf(future.get(future.size() - 1).from()));
        if (Double.isFinite(simulation.bound())) {
            path("M" + LEFT + " " + y(simulation.bound()) + "H" + RIGHT, "black", " stroke-dasharray='5 5'");
            text(RIGHT + 10, y(simulation.bound()) + 4, "start", "black", "hindsight bound");
        }
        int row = TOP + 40;
        for (Policy policy : List.of(Policy.NETWORK, Policy.DUALS, Policy.FLAT, Policy.NONE)) {
            String colour = requireNonNull(COLOURS.get(policy));
            path(curve(simulation.of(policy).totals()), colour, " stroke-width='2'");
            text(RIGHT + 10, row, "start", colour, policy.toString());
            row += 20;
        }
        return svg.append("</svg>\n").toString();
    }

    private String curve(double[] totals) {
        StringBuilder steps = new StringBuilder("M" + LEFT + " " + y(0));
        int points = Math.min(totals.length, MOST_POINTS);
        for (int point = 1; point <= points; point++) {
            double total = totals[(int) ((long) point * totals.length / points) - 1];
            steps.append('L')
                    .append(LEFT + (RIGHT - LEFT) * point / points)
                    .append(' ')
                    .append(y(total));
        }
        return steps.toString();
    }

    private long y(double value) {
        return Math.round(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low));
    }

    private void path(String steps, String colour, String style) {
        svg.append("<path fill='none' stroke='" + colour + "'" + style + " d='" + steps + "'/>\n");
    }

    private void text(long x, long y, String anchor, String colour, String words) {
        svg.append("<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "' fill='" + colour + "'>" + words
                + "</text>\n");
    }
}
