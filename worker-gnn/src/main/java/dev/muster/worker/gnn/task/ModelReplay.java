package dev.muster.worker.gnn.task;

import ai.djl.ndarray.NDArray;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.heuristic.Repair;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Scorer;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The paper's transfer: one forward pass of a stored model, on those of its nodes that the pool still has. The task
 * entered that model only through its loss, so the pass gives the old task's team.
 */
public final class ModelReplay {
    private final DeviceThread deviceThread;
    private final Resources resources;

    public ModelReplay(DeviceThread deviceThread, Resources resources) {
        this.deviceThread = deviceThread;
        this.resources = resources;
    }

    /** The best of the models' teams for the problem, once each is repaired to meet its constraints. */
    public Answer best(Problem problem, List<StoredModel> models, Control control) {
        Answer best = Answer.of(null);
        double bestValue = Double.NEGATIVE_INFINITY;
        for (StoredModel model : models) {
            int[] team = Repair.repair(problem, team(problem, model), control);
            double value = team == null ? -Double.MAX_VALUE : Scorer.worth(problem, team);
            if (value > bestValue) {
                bestValue = value;
                best = Answer.of(team).with(Report.NONE.withModel(model.info().id(), similarity(problem, model)));
            }
        }
        return best;
    }

    /** The experts whom a trained network puts above 0.5, with the task's included ones and only those it admits. */
    int[] team(Problem problem, Graph graph, NetworkShape shape, float[] embeddings, float[] weights) {
        float[] logits = graph.experts.length == 0
                ? new float[0]
                : deviceThread.call(shape.bytes(graph.nodes()) + graph.bytes(), torch -> {
                    NDArray embedded = torch.tensor(embeddings, 1, graph.nodes(), shape.embeddingSize());
                    return new TaskNetwork(torch, shape, List.of(graph), graph.nodes())
                            .forward(embedded, torch.tensor(weights, 1, weights.length), null)
                            .toFloatArray();
                });
        IntStream chosen = IntStream.range(0, graph.experts.length)
                .filter(node -> logits[node] > 0)
                .map(node -> graph.experts[node])
                .filter(expert -> problem.admits(expert));
        return IntStream.concat(chosen, Arrays.stream(problem.included()))
                .distinct()
                .sorted()
                .toArray();
    }

    private int[] team(Problem problem, StoredModel model) {
        Pool pool = problem.pool();
        int[] experts = model.experts().stream()
                .mapToInt(pool::indexOf)
                .filter(expert -> expert >= 0)
                .sorted()
                .toArray();
        List<Need> needs = model.skills().stream()
                .mapToInt(pool::skillNumber)
                .filter(skill -> skill >= 0)
                .mapToObj(skill -> need(problem, skill))
                .toList();
        NetworkShape shape = NetworkShape.of(model);
        Graph graph = Graph.of(pool, experts, needs, shape.hasPairs(), resources);
        resources.checkFits("model " + model.info().id(), shape.bytes(graph.nodes()) + graph.bytes());
        int width = shape.embeddingSize();
        int[] rows = InitialParameters.rows(model, graph);
        float[] embeddings = new float[rows.length * width];
        for (int node = 0; node < rows.length; node++) {
            System.arraycopy(model.embeddings(), rows[node] * width, embeddings, node * width, width);
        }
        return team(problem, graph, shape, embeddings, model.weights());
    }

    /** A model keeps no levels or filters. The task's own give a repeated task the graph that it trained on. */
    private static Need need(Problem problem, int poolSkill) {
        return IntStream.range(0, problem.skillCount())
                .filter(skill -> problem.poolSkill(skill) == poolSkill)
                .mapToObj(problem::need)
                .findFirst()
                .orElseGet(() -> problem.needFor(poolSkill));
    }

    private static double similarity(Problem problem, StoredModel model) {
        Set<String> either = new HashSet<>(model.info().skills());
        either.addAll(problem.task().skillKeys());
        int both = model.info().skills().size() + problem.skillCount() - either.size();
        return either.isEmpty() ? 0 : (double) both / either.size();
    }
}
