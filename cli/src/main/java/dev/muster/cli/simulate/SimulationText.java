package dev.muster.cli.simulate;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Task;
import dev.muster.core.prices.Policy;
import dev.muster.formats.output.JobTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A simulation as a table and a bar chart for the terminal. */
public final class SimulationText {
    private static final String ROW = "%-15s %12s %8s %9s %8s %13s %5s%n";
    private static final String BOUND = "hindsight bound";
    private static final int LONGEST_BAR = 50;

    private SimulationText() {}

    public static String of(Simulation simulation) {
        Periods periods = simulation.periods();
        StringBuilder text = new StringBuilder(format(
                "Learned from %s, and replayed %s.%n%n", described(periods.past()), described(periods.future())));
        table(text, simulation);
        text.append(format("%n"));
        bars(text, simulation);
        Policy best = simulation.learning().best();
        return text.append(
                        best == Policy.NONE
                                ? format(
                                        "%nTraining would publish no prices, as none did better on the past that it held out.%n")
                                : format(
                                        "%nTraining would publish the %s prices, which change the replay's value by %s.%n",
                                        best, percent(simulation.gain(best))))
                .toString();
    }

    private static void table(StringBuilder text, Simulation simulation) {
        text.append(format(ROW, "prices", "value", "gain", "expected", "staffed", "experts used", "Gini"));
        Map<Policy, Double> scores = simulation.learning().scores();
        double usual = requireNonNull(scores.get(Policy.NONE));
        scores.forEach((policy, score) -> {
            Playback playback = simulation.of(policy);
            text.append(format(
                    ROW,
                    policy,
                    JobTable.number(playback.value()),
                    percent(simulation.gain(policy)),
                    percent((score - usual) / Math.abs(usual)),
                    playback.staffed(),
                    playback.expertsUsed(),
                    format("%.2f", playback.gini())));
        });
        double bound = simulation.bound();
        text.append(format(
                "%-15s %12s %8s%n",
                BOUND,
                Double.isFinite(bound) ? JobTable.number(bound) : "out of time",
                percent(simulation.of(Policy.NONE).gainOf(bound))));
    }

    private static void bars(StringBuilder text, Simulation simulation) {
        Map<String, Double> values = new LinkedHashMap<>();
        simulation.playbacks().forEach((policy, playback) -> values.put(policy.toString(), playback.value()));
        if (Double.isFinite(simulation.bound())) {
            values.put(BOUND, simulation.bound());
        }
        double most = Collections.max(values.values());
        values.forEach((name, value) -> text.append(format(
                "%-15s |%s%n", name, "#".repeat(value > 0 ? (int) Math.round(LONGEST_BAR * value / most) : 0))));
    }

    private static String described(List<Task> tasks) {
        return tasks.size() + (tasks.size() == 1 ? " task (" : " tasks (")
                + tasks.get(0).from() + " to " + tasks.get(tasks.size() - 1).from() + ")";
    }

    private static String percent(double share) {
        return Double.isFinite(share) ? format("%+.1f%%", 100 * share) : "-";
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
