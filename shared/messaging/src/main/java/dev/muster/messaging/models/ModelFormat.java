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

/** A model as a JSON header, and a body of its embeddings and then its weights as big-endian 32-bit floats. */
final class ModelFormat {
    static final int VERSION = 1;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** The model is a later build's, and so is that build's to remove. */
    static final class NewerVersionException extends IOException {
        private static final long serialVersionUID = 1;

        NewerVersionException(int version) {
            super("its format version is " + version + ", and this build reads " + VERSION);
        }
    }

    private ModelFormat() {}

    static byte[] header(StoredModel model) {
        ObjectNode json = ModelJson.summary(model);
        model.info().lossCurve().forEach(json.putArray("lossCurve")::add);
        model.experts().forEach(json.putArray("embeddedExperts")::add);
        model.skills().forEach(json.putArray("embeddedSkills")::add);
        return json.toString().getBytes(StandardCharsets.UTF_8);
    }

    static byte[] body(StoredModel model) {
        ByteBuffer bytes = ByteBuffer.allocate((model.embeddings().length + model.weights().length) * Float.BYTES);
        bytes.asFloatBuffer().put(model.embeddings()).put(model.weights());
        return bytes.array();
    }

    /** Throws with the reason if the model cannot be used. */
    static StoredModel decode(byte[] header, byte[] body) throws IOException {
        try {
            return read(JSON.readTree(header), ByteBuffer.wrap(body).asFloatBuffer());
        } catch (RuntimeException malformed) {
            throw new IOException("it is malformed: " + malformed.getMessage(), malformed);
        }
    }

    private static StoredModel read(JsonNode json, FloatBuffer floats) throws IOException {
        int version = json.required("formatVersion").intValue();
        if (version > VERSION) {
            throw new NewerVersionException(version);
        }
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
