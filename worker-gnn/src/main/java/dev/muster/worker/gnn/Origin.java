package dev.muster.worker.gnn;

import dev.muster.messaging.models.StoredModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The numbers that a task's training starts from: random ones, or a stored model's. */
final class Origin {
    /** {@code [node, start, embeddingSize]}. */
    final float[] embeddings;

    final float[] weights;

    private final Layout layout;

    /** Draws everything at random. The starts lie far apart, and each begins with a team of one or two. */
    Origin(Settings settings, Graph graph, int nodes, SplittableRandom random) {
        layout = settings.layout();
        double spread = 2;
        double bias = 0 - 1 * Math.log(Math.max(1, graph.experts.length));
        boolean network = settings.hasNetwork();
        embeddings = new float[nodes * layout.starts() * layout.embeddingSize()];
        for (int at = 0; at < embeddings.length; at++) {
            double drawn = random.nextGaussian();
            embeddings[at] = (float) (network ? drawn : bias + spread * drawn);
        }
        weights = settings.isPublished()
                ? layout.randomWeights(random, 0.5, 1, 0)
                : layout.randomWeights(random, spread, 0.3, bias);
    }

    /**
     * Takes the model's weights, and its embedding of each expert and skill that it knows by id. The first start is
     * the model itself; each later one keeps more of its random draw, so that the old task's team is not the only way.
     */
    void borrow(StoredModel model, Graph graph) {
        for (int start = 0; start < layout.starts(); start++) {
            layout.withStarts(1).copyStart(model.weights(), 0, layout, weights, start);
        }
        int[] rows = rows(model, graph);
        int width = layout.embeddingSize();
        for (int start = 0; start < layout.starts(); start++) {
            double noise = 1 * Math.sqrt((double) start / layout.starts());
            double kept = Math.sqrt(1 - noise * noise);
            for (int node = 0; node < rows.length; node++) {
                for (int column = 0; column < width && rows[node] >= 0; column++) {
                    int at = (node * layout.starts() + start) * width + column;
                    embeddings[at] =
                            (float) (kept * model.embeddings()[rows[node] * width + column] + noise * embeddings[at]);
                }
            }
        }
    }

    /** For each node of the graph, the model's row for the same id, or -1. */
    static int[] rows(StoredModel model, Graph graph) {
        int[] rows = new int[graph.nodes()];
        match(model.experts(), 0, graph.expertIds(), rows, 0);
        match(model.skills(), model.experts().size(), graph.skillKeys(), rows, graph.experts.length);
        return rows;
    }

    private static void match(List<String> stored, int firstRow, List<String> wanted, int[] rows, int firstNode) {
        Map<String, Integer> rowOfId = new HashMap<>();
        for (int at = 0; at < stored.size(); at++) {
            rowOfId.put(stored.get(at), firstRow + at);
        }
        for (int at = 0; at < wanted.size(); at++) {
            rows[firstNode + at] = rowOfId.getOrDefault(wanted.get(at), -1);
        }
    }
}
