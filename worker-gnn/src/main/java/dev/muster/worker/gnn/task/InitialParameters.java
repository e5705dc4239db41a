package dev.muster.worker.gnn.task;

import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.Graph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** The numbers that a task's training starts from: random ones, or a stored model's. */
final class InitialParameters {
    /** {@code [node, embeddingSize, start]}. */
    final float[] embeddings;

    final float[] weights;

    private final NetworkShape shape;

    /** Draws everything at random. The starts lie far apart, and each begins with a team of one or two. */
    InitialParameters(TrainingSettings settings, Graph graph, int nodes, SplittableRandom random) {
        shape = settings.shape();
        double spread = settings.spread();
        double bias = settings.bias(graph.experts.length);
        boolean network = settings.hasNetwork();
        embeddings = new float[nodes * shape.starts() * shape.embeddingSize()];
        for (int at = 0; at < embeddings.length; at++) {
            double drawn = random.nextGaussian();
            embeddings[at] = (float) (network ? drawn : bias + spread * drawn);
        }
        weights = shape.randomWeights(random, spread, settings.neighbourShare(), bias);
    }

    /**
     * Takes the model's convolutions for every start. The first start is the model itself, with its embedding of each
     * expert and skill that it knows by id. The rest of the first quarter keep its team, ever more faintly, and the
     * others stay as they were drawn: with more of the old task, all starts stay near its team and miss better ones.
     */
    void borrow(StoredModel model, Graph graph) {
        int[] rows = rows(model, graph);
        int width = shape.embeddingSize();
        Set<String> team = Set.copyOf(model.info().team());
        int borrowing = (shape.starts() + 3) / 4;
        for (int start = 0; start < borrowing; start++) {
            shape.withStarts(1).copyStart(model.weights(), 0, shape, weights, start);
            double noise = Math.sqrt((double) start / borrowing);
            double kept = Math.sqrt(1 - noise * noise);
            for (int node = 0; node < rows.length; node++) {
                boolean member = node < graph.experts.length && team.contains(graph.pool.id(graph.experts[node]));
                for (int column = 0; column < width && rows[node] >= 0 && (start == 0 || member); column++) {
                    int at = (node * width + column) * shape.starts() + start;
                    embeddings[at] =
                            (float) (kept * model.embeddings()[rows[node] * width + column] + noise * embeddings[at]);
                }
            }
        }
    }

    /** For each node of the graph, the model's row for the same expert or skill, or -1. */
    static int[] rows(StoredModel model, Graph graph) {
        int[] rows = new int[graph.nodes()];
        match(model.experts(), 0, graph.expertIds(), rows, 0);
        // By number, as the pool's vocabulary may since have given a skill another name.
        List<Integer> stored =
                model.skills().stream().map(graph.pool::skillNumber).toList();
        match(
                stored,
                model.experts().size(),
                Arrays.stream(graph.skills).boxed().toList(),
                rows,
                graph.experts.length);
        return rows;
    }

    private static <T> void match(List<T> stored, int firstRow, List<T> wanted, int[] rows, int firstNode) {
        Map<T, Integer> rowOfId = new HashMap<>();
        for (int at = 0; at < stored.size(); at++) {
            rowOfId.put(stored.get(at), firstRow + at);
        }
        for (int at = 0; at < wanted.size(); at++) {
            rows[firstNode + at] = rowOfId.getOrDefault(wanted.get(at), -1);
        }
    }
}
