package dev.muster.bench.paper;

import dev.muster.core.Objective;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One row for each solver, over all sets, as both the terminal and the report show it. */
record Summary(List<String> header, List<List<String>> rows) {
    static Summary of(Findings findings) {
        List<String> header = new ArrayList<>(List.of("solver"));
        findings.objectives().forEach(objective -> header.add(objective.toString()));
        header.addAll(List.of("worst set", "tasks at optimum", "tasks a second"));
        List<List<String>> rows = new ArrayList<>();
        for (String solver : findings.solvers()) {
            Findings own = findings.ofSolver(solver);
            List<String> row = new ArrayList<>(List.of(solver));
            for (Objective objective : findings.objectives()) {
                Findings part = own.ofObjective(objective);
                row.add(part.isEmpty() ? "-" : Markup.ratio(part.mean(Trial::ratio)));
            }
            row.add(Markup.ratio(own.worstRatio()));
            row.add(Markup.fixed(100 * own.mean(Trial::optimalShare), 1) + "%");
            row.add(own.trials().stream().allMatch(Trial::failed) ? "failed" : Markup.rough(own.tasksPerSecond()));
            rows.add(row);
        }
        return new Summary(header, rows);
    }

    String text() {
        StringBuilder text = new StringBuilder("Mean value over the optimum\n").append(line(header));
        rows.forEach(row -> text.append(line(row)));
        return text.toString();
    }

    private String line(List<String> cells) {
        StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%-10s", cells.get(0)));
        for (int column = 1; column < cells.size(); column++) {
            int width = header.get(column).length() + 2;
            line.append(" ".repeat(Math.max(1, width - cells.get(column).length())))
                    .append(cells.get(column));
        }
        return line.append('\n').toString();
    }
}
