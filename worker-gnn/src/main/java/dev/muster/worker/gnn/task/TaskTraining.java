package dev.muster.worker.gnn.task;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Report;
import dev.muster.core.SolverName;
import dev.muster.core.presolve.Instance;
import dev.muster.core.problem.Scorer;
import dev.muster.core.qubo.Formulation;
import dev.muster.messaging.models.ModelIndex.Nearest;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.job.ResultDelivery;
import dev.muster.worker.gnn.registry.ModelInfos;
import dev.muster.worker.gnn.registry.ModelRegistry;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@code gnn} or {@code gnn-warm} job: one {@link TrainingRun} or, in a grid search, one after another. The best counts. */
public final class TaskTraining {
    private record Trial(TrainingSettings settings, Penalties penalties) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Outcome(
            TrainingRun run,
            int[] team,
            boolean feasible,
            double worth,
            @Nullable Penalties penalties) {
        boolean beats(Outcome other) {
            return feasible == other.feasible ? worth > other.worth : feasible;
        }
    }

    final GnnJob job;

    private final Instance instance;
    private final Graph graph;
    private final Resources resources;
    private final @Nullable Nearest source;
    private final List<Trial> trials = new ArrayList<>();
    private int begun;
    private int epochs;
    private @Nullable Penalties usedPenalties;
    private @Nullable Outcome best;

    /** Refuses settings that do not fit the memory. */
    public TaskTraining(GnnJob job, Instance instance, ModelRegistry registry, Resources resources) {
        this.job = job;
        this.instance = instance;
        this.resources = resources;
        graph = Graph.of(instance, resources);
        Options options = job.problem.options();
        TrainingSettings cold = TrainingSettings.of(options, graph.nodes(), false);
        resources.checkFits(describe(cold), cold.shape().bytes(graph.nodes()) + graph.bytes());
        source = options.solver() == SolverName.GNN_WARM && cold.hasNetwork()
                ? registry.toStartFrom(job, cold.shape()::isOf).orElse(null)
                : null;

        TrainingSettings first = source == null ? cold : TrainingSettings.of(options, graph.nodes(), true);
        List<Penalties> penalties = first.loss() == GnnOptions.Loss.QUBO
                ? Formulation.choices(options.penalties())
                : List.of(Penalties.DERIVED);
        for (TrainingSettings settings :
                options.gnn().grid() ? first.grid(options.gnn(), graph.nodes()) : List.of(first)) {
            if (settings.shape().bytes(graph.nodes()) + graph.bytes() <= resources.memoryBytes()) {
                penalties.forEach(each -> trials.add(new Trial(settings, each)));
            }
        }
    }

    boolean hasNext() {
        return begun == 0 || (begun < trials.size() && !job.control().shouldStop());
    }

    TrainingRun next() {
        Trial trial = trials.get(begun);
        TrainingSettings settings = trial.settings();
        Energy energy;
        if (settings.loss() == GnnOptions.Loss.QUBO) {
            Formulation formulation = Formulation.of(instance, trial.penalties());
            usedPenalties = formulation.penalties();
            energy = Energy.qubo(formulation, settings.isPublished(), resources);
        } else {
            energy = Energy.expected(instance, graph);
        }
        // The likeliest trials come first, and get more than an even share of the time.
        int left = trials.size() - begun++;
        Supplier<Control> clock = left == 1 ? job::control : () -> job.control().share(Math.min(0.5, 2.0 / left));
        StoredModel model = fitsSource(settings) && source != null ? source.model() : null;
        TrainingRun run = new TrainingRun(instance, graph, energy, settings, model, clock);
        resources.checkFits(describe(settings), run.bytes(run.nodes()));
        return run;
    }

    /** Takes the run that {@link #next} gave, once it has ended well. */
    void accept(TrainingRun run, ModelReplay replay) {
        epochs += run.curve.epochs();
        int[] team = run.settings.isPublished()
                ? replay.team(job.problem, graph, run.settings.shape().withStarts(1), run.embeddings, run.weights)
                : instance.team(run.rounding.best().members);
        Outcome outcome = new Outcome(
                run, team, Scorer.isFeasible(job.problem, team), Scorer.worth(job.problem, team), usedPenalties);
        best = best == null || outcome.beats(best) ? outcome : best;
    }

    /** Sends the best outcome, or the failure if there is none. */
    void finish(ResultDelivery delivery, @Nullable Throwable failure) {
        if (best == null) {
            delivery.fail(job, requireNonNull(failure));
            return;
        }
        TrainingRun run = best.run();
        Report report = Report.NONE.withTraining(epochs, run.curve.points());
        if (best.penalties() != null) {
            report = report.withPenalties(best.penalties());
        }
        List<String> notes = new ArrayList<>();
        if (source != null && fitsSource(run.settings)) {
            report = report.withModel(source.model().info().id(), source.similarity());
        } else if (job.problem.options().solver() == SolverName.GNN_WARM) {
            notes.add(
                    "started cold, as no stored model of this pool, objective and shape shares a skill with the task");
        }
        if (trials.size() > 1) {
            notes.add("tried " + begun + " of " + trials.size() + " grid points; the best had " + run.settings.tuned());
        }
        int[] team = run.settings.isPublished() ? best.team() : run.rounding.team(job.control());
        StoredModel model = run.settings.hasNetwork() ? model(run, best.team()) : null;
        delivery.answer(
                job,
                Answer.of(team).with(notes.isEmpty() ? report : report.withNote(String.join("; ", notes))),
                model != null && model.isFinite() ? model : null);
    }

    /** @param members the team that the network chose, as pool indices */
    private StoredModel model(TrainingRun run, int[] members) {
        NetworkShape shape = run.settings.shape();
        return new StoredModel(
                ModelInfos.ofTask(job, Scorer.score(job.problem, members), run.curve),
                shape.embeddingSize(),
                shape.hiddenSize(),
                graph.expertIds(),
                graph.skillKeys(),
                run.embeddings,
                run.weights);
    }

    private boolean fitsSource(TrainingSettings settings) {
        return source != null && settings.shape().isOf(source.model());
    }

    private String describe(TrainingSettings settings) {
        return "training " + settings.shape().starts() + " starts on a graph of " + graph.nodes() + " nodes";
    }
}
