package dev.muster.bench;

import dev.muster.bench.GnnCase.Timed;
import dev.muster.bench.output.MarkdownTable;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.GnnOptions.Preset;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.worker.gnn.GnnSolvers;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of {@code bench gnn} that measure how good the teams are, each beside what does without the network. */
final class GnnQuality {
    private static final long POOL_TRAINING_MS = 60_000;
    private static final long PUBLISHED_MS = 60_000;
    private static final int STORED_TASKS = 100;
    private static final double SIMILAR = 0.5;

    private GnnQuality() {}

    static void trained(PrintWriter out, List<GnnCase> cases) {
        MarkdownTable table = new MarkdownTable(
                out,
                GnnCase.headings(
                        "gnn",
                        "polished",
                        "epochs",
                        "wall ms",
                        "CPU ms",
                        "logits",
                        "polished",
                        "CPU ms",
                        "polish alone"));
        GnnOptions logits = GnnCase.settings(Preset.LOGITS, null);
        for (GnnCase each : cases) {
            try (GnnSolvers solvers = each.solvers()) {
                int count = each.tests().size();
                List<Result> polished = solve(solvers, each, each.options().polish(true));
                Timed network = Timed.of(() -> solve(solvers, each, each.options()));
                List<Result> freePolished =
                        solve(solvers, each, each.options().gnn(logits).polish(true));
                Timed free = Timed.of(() -> solve(solvers, each, each.options().gnn(logits)));
                List<Result> searched = each
                        .problems(each.tests(), each.options().polish(true))
                        .stream()
                        .map(problem -> Matcher.finish(problem, Answer.of(problem.included()), Control.within(60_000)))
                        .toList();
                table.row(each.row(
                        each.shown(network.results()),
                        each.shown(polished),
                        GnnCase.epochs(network.results()),
                        network.wallMs() / count,
                        network.cpuMs() / count,
                        each.shown(free.results()),
                        each.shown(freePolished),
                        free.cpuMs() / count,
                        each.shown(searched)));
            }
        }
    }

    /** One task at a time, so that each has its whole minute. */
    static void published(PrintWriter out, List<GnnCase> cases) {
        MarkdownTable table = new MarkdownTable(
                out, GnnCase.headings("tasks", "published", "epochs", "out of time", "CPU s", "default"));
        for (GnnCase each : cases) {
            try (GnnSolvers solvers = each.solvers()) {
                List<Result> standard = solve(solvers, each, each.options());
                Options.Builder options =
                        each.options().gnn(GnnCase.settings(Preset.PAPER, null)).timeLimitMs(PUBLISHED_MS);
                Timed paper = Timed.of(() -> each.problems(each.tests(), options).stream()
                        .map(problem -> solvers.solve(List.of(problem)).get(0))
                        .toList());
                table.row(each.row(
                        standard.size(),
                        each.shown(paper.results()),
                        GnnCase.epochs(paper.results()),
                        paper.results().stream()
                                .filter(result -> result.solveMs() >= PUBLISHED_MS)
                                .count(),
                        paper.cpuMs() / 1000 / standard.size(),
                        each.shown(standard)));
            }
        }
    }

    static void pooled(PrintWriter out, List<GnnCase> cases) {
        MarkdownTable table = new MarkdownTable(
                out,
                GnnCase.headings("gnn-pool", "polished", "untrained", "steps", "training s", "its CPU s", "ms a task"));
        for (GnnCase each : cases) {
            try (GnnSolvers solvers = each.solvers()) {
                Options.Builder options = each.options().solver(SolverName.GNN_POOL);
                train(solvers, each, GnnCase.settings(Preset.DEFAULT, 1));
                List<Result> untrained = solve(solvers, each, options);
                Timed training = Timed.of(() -> List.of(train(solvers, each, GnnOptions.DEFAULTS)));
                Timed answers = Timed.of(() -> solve(solvers, each, options));
                table.row(each.row(
                        each.shown(answers.results()),
                        each.shown(solve(solvers, each, options.polish(true))),
                        each.shown(untrained),
                        GnnCase.epochs(training.results()),
                        training.wallMs() / 1000,
                        training.cpuMs() / 1000,
                        answers.wallMs() / answers.results().size()));
            }
        }
    }

    /**
     * For the tasks with a similar stored one, shows where each kind of start ends by its own rule. That rule is shorter
     * for a warm start, so it also shows what each has reached when cut off after a few epochs.
     */
    static void warm(PrintWriter out, List<GnnCase> cases) {
        MarkdownTable table = new MarkdownTable(
                out,
                GnnCase.headings(
                        "all tasks",
                        "similar",
                        "warm",
                        "epochs",
                        "cold",
                        "epochs",
                        "warm at 4",
                        "cold at 4",
                        "cold at 8",
                        "cold at 18"));
        for (GnnCase each : cases) {
            List<Result> all = warmStarted(each, null);
            List<Result> warm = similar(all);
            Set<String> ids = warm.stream().map(Result::taskId).collect(Collectors.toSet());
            List<Task> tasks = each.tests().stream()
                    .filter(task -> ids.contains(task.id()))
                    .toList();
            try (GnnSolvers solvers = each.solvers()) {
                List<Result> cold = solvers.solve(each.problems(tasks, each.options()));
                IntFunction<String> coldAt = epochs -> each.shown(solvers.solve(
                        each.problems(tasks, each.options().gnn(GnnCase.settings(Preset.DEFAULT, epochs)))));
                table.row(each.row(
                        each.shown(all),
                        warm.size(),
                        each.shown(warm),
                        GnnCase.epochs(warm),
                        each.shown(cold),
                        GnnCase.epochs(cold),
                        each.shown(similar(warmStarted(each, 4))),
                        coldAt.apply(4),
                        coldAt.apply(8),
                        coldAt.apply(18)));
            }
        }
    }

    /** The registry is new each time, as it must hold no model of a test task. */
    private static List<Result> warmStarted(GnnCase each, @Nullable Integer maxEpochs) {
        try (GnnSolvers solvers = each.solvers()) {
            solvers.solve(
                    each.problems(each.others().stream().limit(STORED_TASKS).toList(), each.options()));
            GnnOptions settings = GnnCase.settings(Preset.DEFAULT, maxEpochs);
            return solve(
                    solvers, each, each.options().solver(SolverName.GNN_WARM).gnn(settings));
        }
    }

    private static List<Result> similar(List<Result> results) {
        return results.stream()
                .filter(result -> Objects.requireNonNullElse(result.report().similarity(), 0.0) >= SIMILAR)
                .toList();
    }

    private static Result train(GnnSolvers solvers, GnnCase each, GnnOptions settings) {
        Options options =
                each.options().gnn(settings).timeLimitMs(POOL_TRAINING_MS).build();
        Result trained = solvers.trainPool(each.pool(), options, each.others());
        if (trained.status() != Status.DONE) {
            throw new IllegalStateException("the pool model's training failed: " + trained.reason());
        }
        return trained;
    }

    private static List<Result> solve(GnnSolvers solvers, GnnCase each, Options.Builder options) {
        return solvers.solve(each.problems(each.tests(), options));
    }
}
