package dev.muster.messaging.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.core.Objective;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * A model as a blob. The header is JSON with the format's version. The body, big-endian, is the length of a JSON
 * description, the description, and then the embeddings and the weights as 32-bit floats.
 */
final class ModelFormat {
    static final int VERSION = 1;

    private static final ObjectMapper JSON = new ObjectMapper();

    private ModelFormat() {}

    static byte[] header() {
        return JSON.createObjectNode().put("formatVersion", VERSION).toString().getBytes(StandardCharsets.UTF_8);
    }

    static byte[] body(StoredModel model) {
        ObjectNode json = ModelJson.summary(model);
        model.info().lossCurve().forEach(json.putArray("lossCurve")::add);
        model.experts().forEach(json.putArray("embeddedExperts")::add);
        model.skills().forEach(json.putArray("embeddedSkills")::add);
        byte[] description = json.toString().getBytes(StandardCharsets.UTF_8);
        int floats = model.embeddings().length + model.weights().length;
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + description.length + floats * Float.BYTES);
        bytes.putInt(description.length).put(description);
        bytes.asFloatBuffer().put(model.embeddings()).put(model.weights());
        return bytes.array();
    }

    /** Throws with the reason if the model cannot be used. */
    static StoredModel decode(byte[] header, byte[] body) throws IOException {
        try {
            int version = JSON.readTree(header).required("formatVersion").intValue();
            if (version != VERSION) {
                throw new IOException("its format version is " + version + ", and this build reads " + VERSION);
            }
            ByteBuffer bytes = ByteBuffer.wrap(body);
            int length = bytes.getInt();
            JsonNode description = JSON.readTree(body, Integer.BYTES, length);
            return read(description, bytes.position(Integer.BYTES + length).asFloatBuffer());
        } catch (RuntimeException malformed) {
            throw new IOException("it is malformed: " + malformed.getMessage(), malformed);
        }
    }

    private static StoredModel read(JsonNode json, FloatBuffer floats) throws IOException {
        List<String> experts = texts(json, "embeddedExperts");
        List<String> skills = texts(json, "embeddedSkills");
        int embeddingSize = json.required("embeddingSize").intValue();
        long embedded = (long) (experts.size() + skills.size()) * embeddingSize;
        if (embedded < 0 || embedded > floats.remaining()) {
            throw new IOException("it has too few numbers for its nodes");
        }
        float[] embeddings = new float[(int) embedded];
        float[] weights = new float[floats.remaining() - embeddings.length];
        floats.get(embeddings).get(weights);
        int hiddenSize = json.required("hiddenSize").intValue();
        StoredModel model =
                new StoredModel(info(json), embeddingSize, hiddenSize, experts, skills, embeddings, weights);
        if (!model.isFinite() || model.bytes() > StoredModel.MOST_BYTES) {
            throw new IOException("it is too large, or holds numbers that are not finite");
        }
        return model;
    }

    private static ModelInfo info(JsonNode json) {
        return new ModelInfo(
                json.required("id").asText(),
                ModelInfo.Kind.valueOf(json.required("kind").asText().toUpperCase(Locale.ROOT)),
                json.required("pool").asText(),
                json.required("poolVersion").longValue(),
                Objective.named(json.required("objective").asText()),
                json.required("lambda").doubleValue(),
                json.required("k").intValue(),
                json.path("taskId").textValue(),
                texts(json, "skills"),
                texts(json, "team"),
                json.has("value") ? json.get("value").doubleValue() : null,
                json.required("epochs").intValue(),
                json.required("lossCurve")
                        .valueStream()
                        .map(JsonNode::doubleValue)
                        .toList(),
                Instant.parse(json.required("createdAt").asText()));
    }

    private static List<String> texts(JsonNode json, String field) {
        return json.required(field).valueStream().map(JsonNode::asText).toList();
    }
}
