package dev.muster.bench.paper;

import static dev.muster.bench.paper.Markup.escape;
import static dev.muster.bench.paper.Markup.fixed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.bench.paper.Trial.Outcome;
import dev.muster.core.GnnOptions;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.SolverName;
import dev.muster.core.numbers.Amounts;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The report as one page that loads nothing else. */
final class HtmlReport {
    private final Plan plan;
    private final Findings findings;
    private final List<String> notes;
    private final double seconds;
    private final StringBuilder html = new StringBuilder();

    HtmlReport(Plan plan, Findings findings, List<String> notes, double seconds) {
        this.plan = plan;
        this.findings = findings;
        this.notes = notes;
        this.seconds = seconds;
    }

    String render() throws IOException {
        element("h1", "How close each solver comes to the best team");
        element("p", settings());
        contents();
        summary();
        for (boolean transfer : new boolean[] {false, true}) {
            Findings experiment = findings.ofTransfer(transfer);
            experiment
                    .objectives()
                    .forEach(objective -> section(experiment.ofObjective(objective), objective, transfer));
        }
        try (InputStream page = requireNonNull(HtmlReport.class.getResourceAsStream("report.html"))) {
            return new String(page.readAllBytes(), UTF_8).replace("<!-- findings -->", html);
        }
    }

    private String settings() {
        Options options = plan.options();
        Penalties penalties = options.penalties();
        String penalty = penalties.mode() == Penalties.Mode.GIVEN
                ? "penalties " + Amounts.text(penalties.p1()) + " and " + Amounts.text(penalties.p2())
                : penalties.mode() + " penalties";
        return "Up to " + plan.taskCount() + " tasks of each set, with λ = " + Amounts.text(options.lambda())
                + ", k = " + options.k() + ", " + Amounts.text(options.timeLimitMs() / 1e3) + " s a task, " + penalty
                + ", presolve " + (options.presolve() ? "on" : "off") + ", polish " + (options.polish() ? "on" : "off")
                + (options.gnn().equals(GnnOptions.DEFAULTS) ? "" : ", custom GNN settings")
                + " and seed " + options.seed() + ". The optimum comes from <code>exact</code>. The run took "
                + fixed(seconds, 0) + " s on " + Runtime.getRuntime().availableProcessors() + " cores.";
    }

    private void contents() {
        html.append("<nav>");
        for (boolean transfer : new boolean[] {false, true}) {
            for (Objective objective : findings.ofTransfer(transfer).objectives()) {
                html.append("<a href=\"#" + anchor(objective, transfer) + "\">" + title(objective, transfer) + "</a>");
            }
        }
        html.append("</nav>\n");
    }

    private void summary() {
        element("h2", "Summary");
        element(
                "p",
                "A score is a team's value over the optimum of its task, as a mean over tasks and then over sets. "
                        + "It is rounded down, so 1.000 means the best team every time.");
        summaryTable("Each task solved by itself", findings.ofTransfer(false));
        summaryTable("Transfer to unseen tasks", findings.ofTransfer(true));
        if (!notes.isEmpty()) {
            html.append("<ul class=\"notes\">");
            notes.forEach(note -> element("li", escape(note)));
            html.append("</ul>\n");
        }
    }

    private void summaryTable(String caption, Findings part) {
        if (!part.isEmpty()) {
            Summary summary = Summary.of(part);
            table(caption, summary.header(), summary.rows());
        }
    }

    private void section(Findings part, Objective objective, boolean transfer) {
        html.append("<h2 id=\"" + anchor(objective, transfer) + "\">" + title(objective, transfer) + "</h2>\n");
        element("p", transfer ? transferText() : "A team is worth λ for each skill that it covers, " + cost(objective));
        Findings drawn = part.where(trial -> !isExact(trial) && !trial.failed());
        if (!drawn.isEmpty()) {
            element("h3", "Mean value over the optimum");
            legend(drawn, false);
            html.append(Charts.bars(drawn));
        }
        boolean published = part.trials().stream()
                .anyMatch(trial -> Published.of(trial, plan.options()).isPresent());
        String paper = published ? ": ours <span class=\"paper\">(the paper's, on up to 100 tasks)</span>" : "";
        html.append("<div class=\"tables\">");
        bySet("Value over the optimum, bold from 0.99", part, HtmlReport::score);
        bySet("Milliseconds a task", part, trial -> Markup.rough(trial.meanMs()));
        bySet("Coverage" + paper, part, trial -> beside(trial, Outcome::coverage, 2, Published.Figures::coverage));
        bySet("Team size" + paper, part, trial -> beside(trial, Outcome::size, 1, Published.Figures::size));
        html.append("</div>\n");
        if (part.solvers().stream().anyMatch(solver -> solver.startsWith(SolverName.GNN.toString()))) {
            html.append("<p class=\"aside\">A GNN solver takes many tasks at once, so its milliseconds are the wait "
                    + "for a whole batch. Tasks a second, in the summary, compares fairly.</p>\n");
        }
        if (!drawn.isEmpty()) {
            sortedPlots(drawn);
        }
    }

    private void sortedPlots(Findings drawn) {
        element("h3", "The value of each task's team, sorted");
        legend(drawn, true);
        html.append("<div class=\"plots\">");
        for (String set : drawn.sets()) {
            element("figure", "<figcaption>" + escape(set) + "</figcaption>" + Charts.sorted(drawn, set));
        }
        html.append(
                "</div>\n<p class=\"aside\">Lines that lie in the grey band are optimal, and hide each other.</p>\n");
    }

    private String transferText() {
        String training = plan.solvers().contains(SolverName.GNN_POOL.toString())
                ? " <code>gnn-pool</code> trains for up to " + Amounts.text(plan.trainingMs() / 1e3) + " s a set."
                : "";
        return "These solvers learn from the first " + plan.taskCount() + " tasks of a set, and are scored on the next "
                + plan.taskCount() + " at most. <code>qubo-sim</code> reuses the team of the most similar task."
                + training;
    }

    private void legend(Findings drawn, boolean withOptimum) {
        html.append("<p class=\"legend\">").append(withOptimum ? "<span><i></i>optimum</span>" : "");
        List<String> solvers = drawn.solvers();
        for (int place = 0; place < solvers.size(); place++) {
            element("span", "<i style=\"background:" + Markup.colour(place) + "\"></i>" + solvers.get(place));
        }
        html.append("</p>\n");
    }

    private void bySet(String caption, Findings part, Function<Trial, String> cell) {
        List<String> header = new ArrayList<>(List.of("set"));
        header.addAll(part.solvers());
        List<List<String>> rows = new ArrayList<>();
        for (String set : part.sets()) {
            List<String> row = new ArrayList<>(List.of(escape(set)));
            for (String solver : part.solvers()) {
                row.add(part.ofSet(set).ofSolver(solver).trials().stream()
                        .findFirst()
                        .map(trial -> trial.failed() ? "failed" : cell.apply(trial))
                        .orElse("-"));
            }
            rows.add(row);
        }
        table(caption, header, rows);
    }

    private void table(String caption, List<String> header, List<List<String>> rows) {
        html.append("<div class=\"table\"><table><caption>" + caption + "</caption><thead><tr>");
        header.forEach(name -> html.append("<th scope=\"col\">" + name + "</th>"));
        html.append("</tr></thead><tbody>\n");
        for (List<String> row : rows) {
            html.append("<tr><th scope=\"row\">" + row.get(0) + "</th>");
            row.subList(1, row.size()).forEach(cell -> element("td", cell));
            html.append("</tr>\n");
        }
        html.append("</tbody></table></div>\n");
    }

    private static String score(Trial trial) {
        String score = Markup.ratio(trial.ratio());
        return trial.ratio() >= 0.99 ? "<b>" + score + "</b>" : score;
    }

    private String beside(
            Trial trial, ToDoubleFunction<Outcome> ours, int decimals, Function<Published.Figures, String> theirs) {
        return fixed(trial.mean(ours), decimals)
                + Published.of(trial, plan.options())
                        .map(figures -> " <span class=\"paper\">(" + theirs.apply(figures) + ")</span>")
                        .orElse("");
    }

    private void element(String tag, String content) {
        html.append("<" + tag + ">" + content + "</" + tag + ">");
    }

    private static boolean isExact(Trial trial) {
        return !trial.transfer() && SolverName.named(trial.solver()).isExact();
    }

    private static String cost(Objective objective) {
        return switch (objective) {
            case MAX_K_COVER -> "and may have at most k members.";
            case LINEAR_COST -> "less its members' fees.";
            case GRAPH_COST -> "less the cost of each pair of members.";
            case COMBINED_COST -> "less its members' fees and the cost of each pair.";
            case DIAMETER_COST -> "less the cost of its dearest pair.";
        };
    }

    private static String title(Objective objective, boolean transfer) {
        return transfer ? "Transfer: " + objective : objective.toString();
    }

    private static String anchor(Objective objective, boolean transfer) {
        return transfer ? "transfer-" + objective : objective.toString();
    }
}
