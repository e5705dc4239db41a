package dev.muster.messaging.models;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Set;

/** Models as the HTTP API shows them. */
public final class ModelJson {
    private ModelJson() {}

    /** One row of the registry. */
    public static ObjectNode summary(StoredModel model) {
        return ModelFormat.JSON.valueToTree(ModelSummary.of(model));
    }

    /** The summary with the loss curve and the embeddings, in which the team and the task's skills are marked. */
    public static ObjectNode detail(StoredModel model) {
        ModelInfo info = model.info();
        ObjectNode json = summary(model);
        info.lossCurve().forEach(json.putArray("lossCurve")::add);
        ObjectNode embeddings = json.putObject("embeddings");
        addNodes(embeddings.putArray("experts"), model, 0, model.experts(), "inTeam", Set.copyOf(info.team()));
        int firstSkill = model.experts().size();
        addNodes(embeddings.putArray("skills"), model, firstSkill, model.skills(), "inTask", Set.copyOf(info.skills()));
        return json;
    }

    private static void addNodes(
            ArrayNode nodes, StoredModel model, int firstRow, List<String> ids, String mark, Set<String> marked) {
        int next = firstRow * model.embeddingSize();
        for (String id : ids) {
            ArrayNode vector = nodes.addObject()
                    .put("id", id)
                    .put(mark, marked.contains(id))
                    .putArray("vector");
            for (int column = 0; column < model.embeddingSize(); column++) {
                vector.add(model.embeddings()[next++]);
            }
        }
    }
}
