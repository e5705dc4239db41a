package dev.muster.bench.paper;

import dev.muster.cli.solve.LocalSolvers;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Runs a plan on some sets, and writes its report. */
public final class PaperBench {
    private static final int BAR_WIDTH = 110;
    private static final int TERMINAL_UPDATE_MS = 250;
    private static final int LOG_UPDATE_MS = 15_000;

    private record Part(DataSet set, Objective objective) {}

    private final Plan plan;
    private final Set<String> notes = new LinkedHashSet<>();

    private PaperBench(Plan plan) {
        this.plan = plan;
    }

    /** Writes the report and its CSV files into the folder, the summary to {@code out} and progress to {@code err}. */
    public static void run(Plan plan, List<DataSet> sets, Path folder, PrintWriter out, PrintWriter err)
            throws IOException {
        PaperBench bench = new PaperBench(plan);
        List<Part> parts = bench.parts(sets);
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new BadInputException("invalid-value", "--out: cannot make the folder " + folder);
        }
        long start = System.nanoTime();
        Findings findings = bench.measure(parts, err);
        double seconds = (System.nanoTime() - start) / 1e9;
        bench.noteFailures(findings);
        Files.writeString(folder.resolve("results.csv"), CsvReport.tasks(findings));
        Files.writeString(folder.resolve("summary.csv"), CsvReport.summary(findings, plan.options()));
        Path report = folder.resolve("report.html");
        Files.writeString(report, new HtmlReport(plan, findings, List.copyOf(bench.notes), seconds).render());
        out.print(Summary.of(findings).text());
        out.flush();
        bench.notes.forEach(err::println);
        err.println("The report is " + report + ", beside summary.csv and results.csv.");
    }

    /** Each set with each objective that it has the costs for. */
    private List<Part> parts(List<DataSet> sets) {
        List<Part> parts = new ArrayList<>();
        for (Objective objective : plan.objectives()) {
            Options options = plan.options().toBuilder()
                    .objective(objective)
                    .solver(SolverName.EXACT)
                    .build();
            for (DataSet set : sets) {
                if (objective.needsPairCosts() && !set.pool().hasPairCosts()) {
                    notes.add(set.name() + " has no pair costs, so it is left out of " + objective + ".");
                } else if (objective.countsFees() && !set.pool().hasFees()) {
                    notes.add(set.name() + " lacks a cost for some expert, so it is left out of " + objective + ".");
                } else {
                    set.tasks().forEach(task -> Problem.check(set.pool(), task, options));
                    parts.add(new Part(set, objective));
                }
            }
        }
        if (steps(parts) == 0) {
            notes.add("Check that the sets have tasks, that the solvers take these objectives, and that --task-count "
                    + "leaves tasks to test transfer on.");
            throw new BadInputException("invalid-value", "there is nothing to run. " + String.join(" ", notes));
        }
        return parts;
    }

    private Findings measure(List<Part> parts, PrintWriter err) {
        List<Trial> trials = new ArrayList<>();
        try (ProgressBar progress = progressBar(steps(parts), err)) {
            warmUp(parts.get(0));
            for (Part part : parts) {
                try (LocalSolvers solvers = new LocalSolvers()) {
                    trials.addAll(new Experiment(plan, part.set(), part.objective(), solvers, progress, notes).run());
                }
            }
            progress.setExtraMessage("done");
        }
        err.println();
        return new Findings(trials);
    }

    /** Loading a native library takes seconds, which would count against the first task that needs it. */
    private void warmUp(Part part) {
        try (LocalSolvers solvers = new LocalSolvers()) {
            for (SolverName solver : plan.direct(part.objective())) {
                Options options = plan.options().toBuilder()
                        .objective(part.objective())
                        .solver(solver)
                        .build();
                solvers.solve(part.set().tasks().stream()
                        .limit(1)
                        .map(task -> Problem.of(part.set().pool(), task, options))
                        .toList());
            }
        }
    }

    private void noteFailures(Findings findings) {
        for (String solver : findings.solvers()) {
            List<Trial.Outcome> failures = findings.ofSolver(solver).trials().stream()
                    .flatMap(trial -> trial.failures().stream())
                    .toList();
            if (!failures.isEmpty()) {
                notes.add(solver + " gave no team " + failures.size() + " times, which count as 0. The first reason: "
                        + failures.get(0).result().reason());
            }
        }
    }

    private long steps(List<Part> parts) {
        return parts.stream()
                .mapToLong(part -> Experiment.steps(plan, part.set(), part.objective()))
                .sum();
    }

    /** Redraws one line on a terminal, and adds a line now and then to a log. */
    private static ProgressBar progressBar(long steps, PrintWriter err) {
        boolean terminal = Optional.ofNullable(System.console()).isPresent();
        return new ProgressBarBuilder()
                .setInitialMax(steps)
                .setStyle(ProgressBarStyle.ASCII)
                .continuousUpdate()
                .setUpdateIntervalMillis(terminal ? TERMINAL_UPDATE_MS : LOG_UPDATE_MS)
                .setConsumer(new DelegatingProgressBarConsumer(
                        line -> err.printf(terminal ? "\r%s" : "%s%n", line), BAR_WIDTH))
                .build();
    }
}
