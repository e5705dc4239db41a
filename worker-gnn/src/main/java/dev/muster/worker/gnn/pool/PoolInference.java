package dev.muster.worker.gnn.pool;

import static java.util.Objects.requireNonNullElse;

import ai.djl.ndarray.NDArray;
import dev.muster.core.Answer;
import dev.muster.core.Report;
import dev.muster.core.presolve.Instance;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.Rounding;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.job.GnnMetrics;
import dev.muster.worker.gnn.job.ResultDelivery;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Packing;
import dev.muster.worker.gnn.tensor.Resources;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers one call's {@code gnn-pool} jobs, and answers those of one model together, in one forward pass. */
public final class PoolInference {
    private static final long MOST_BYTES_A_PASS = 64L << 20;
    private static final long FREE_PADDING_NODES = 512;

    private record Question(GnnJob job, TaskFeatures example, StoredModel model) {}

    private record Pass(String model, int starts) {}

    private final Resources resources;
    private final ResultDelivery delivery;
    private final Map<Pass, List<Question>> questions = new LinkedHashMap<>();

    public PoolInference(Resources resources, ResultDelivery delivery) {
        this.resources = resources;
        this.delivery = delivery;
    }

    /** Returns about how many bytes the prepared question takes. */
    public long add(GnnJob job, Instance instance, StoredModel model) {
        TaskFeatures example = new TaskFeatures(instance, resources);
        int starts = requireNonNullElse(job.problem.options().gnn().starts(), PoolNetwork.DEFAULT_STARTS);
        resources.checkFits(
                "a graph of " + example.nodes() + " nodes",
                PoolNetwork.bytes(example, example.nodes(), model.hiddenSize(), starts));
        questions
                .computeIfAbsent(new Pass(model.info().id(), starts), unused -> new ArrayList<>())
                .add(new Question(job, example, model));
        return example.bytes();
    }

    public void answer(DeviceThread deviceThread, GnnMetrics metrics) {
        questions.forEach((pass, alike) -> {
            StoredModel model = alike.get(0).model();
            long perNode = alike.stream()
                    .map(Question::example)
                    .mapToLong(each ->
                            PoolNetwork.bytes(each, each.nodes(), model.hiddenSize(), pass.starts()) / each.nodes())
                    .max()
                    .orElseThrow();
            long mostNodes = Math.min(MOST_BYTES_A_PASS, resources.memoryBytes() / 2) / perNode;
            for (List<Question> group :
                    Packing.groups(alike, each -> each.example().nodes(), mostNodes, FREE_PADDING_NODES)) {
                long bytes = perNode
                        * group.size()
                        * group.get(group.size() - 1).example().nodes();
                metrics.batched(group.size());
                answer(deviceThread, bytes, group, pass.starts());
            }
        });
        questions.clear();
    }

    private void answer(DeviceThread deviceThread, long bytes, List<Question> group, int starts) {
        StoredModel model = group.get(0).model();
        List<TaskFeatures> examples = group.stream().map(Question::example).toList();
        float[] logits;
        try {
            logits = deviceThread.call(bytes, torch -> {
                group.forEach(question -> question.job().control());
                List<NDArray> rounds = new PoolNetwork(torch, examples, model.hiddenSize(), starts)
                        .forward(torch.tensor(model.weights(), model.weights().length));
                return rounds.get(rounds.size() - 1).toFloatArray();
            });
        } catch (RuntimeException failure) {
            group.forEach(question -> delivery.fail(question.job(), failure));
            return;
        }
        for (int row = 0; row < group.size(); row++) {
            GnnJob job = group.get(row).job();
            Rounding rounding = new Rounding(examples.get(row).instance, starts);
            rounding.observe(FloatBuffer.wrap(logits), row * (logits.length / group.size()));
            Report report = Report.NONE.withModel(model.info().id(), null);
            delivery.answer(job, Answer.of(rounding.team(job.control())).with(report), null);
        }
    }
}
