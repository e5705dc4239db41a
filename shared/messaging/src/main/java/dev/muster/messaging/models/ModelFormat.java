package dev.muster.messaging.models;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.core.prices.PriceModel;
import dev.muster.formats.json.Binding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A model as a blob. The header is JSON with the format's version. The body, big-endian, is the length of a JSON
 * description, the description, and then the embeddings and the weights as 32-bit floats.
 */
public final class ModelFormat {
    static final int VERSION = 1;

    /** For writing. Models hold 50.0 where {@link Binding} would write 50. */
    static final ObjectMapper JSON = new ObjectMapper();

    private record Description(
            @JsonUnwrapped ModelSummary summary,
            List<Double> lossCurve,
            List<String> embeddedExperts,
            List<String> embeddedSkills,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            PriceModel priceModel) {}

    private ModelFormat() {}

    public static byte[] header() {
        return JSON.createObjectNode().put("formatVersion", VERSION).toString().getBytes(StandardCharsets.UTF_8);
    }

    public static byte[] body(StoredModel model) {
        return body(model, json -> {});
    }

    private static byte[] body(StoredModel model, Consumer<ObjectNode> edit) {
        ObjectNode json = JSON.valueToTree(new Description(
                ModelSummary.of(model),
                model.info().lossCurve(),
                model.experts(),
                model.skills(),
                model.pricing() == null ? null : model.pricing().model()));
        edit.accept(json);
        byte[] description = json.toString().getBytes(StandardCharsets.UTF_8);
        int floats = model.embeddings().length + model.weights().length;
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + description.length + floats * Float.BYTES);
        bytes.putInt(description.length).put(description);
        bytes.asFloatBuffer().put(model.embeddings()).put(model.weights());
        return bytes.array();
    }

    /** Throws with the reason if the model cannot be used. */
    public static StoredModel decode(byte[] header, byte[] body) throws IOException {
        try {
            int version = JSON.readTree(header).required("formatVersion").intValue();
            if (version != VERSION) {
                throw new IOException("its format version is " + version + ", and this build reads " + VERSION);
            }
            ByteBuffer bytes = ByteBuffer.wrap(body);
            int length = bytes.getInt();
            Description description;
            try (JsonParser parser = JSON.createParser(body, Integer.BYTES, length)) {
                parser.nextToken();
                description = Binding.read(parser, Description.class);
            }
            return read(description, bytes.position(Integer.BYTES + length).asFloatBuffer());
        } catch (RuntimeException malformed) {
            throw new IOException("it is malformed: " + malformed.getMessage(), malformed);
        }
    }

    /** The same model for another log's version of its pool. */
    public static StoredModel onVersion(StoredModel model, long poolVersion) throws IOException {
        return decode(header(), body(model, json -> json.put("poolVersion", poolVersion)));
    }

    private static StoredModel read(Description description, FloatBuffer floats) throws IOException {
        ModelSummary summary = description.summary();
        List<String> experts = description.embeddedExperts();
        List<String> skills = description.embeddedSkills();
        long embedded = (long) (experts.size() + skills.size()) * summary.embeddingSize();
        if (embedded < 0 || embedded > floats.remaining()) {
            throw new IOException("it has too few numbers for its nodes");
        }
        float[] embeddings = new float[(int) embedded];
        float[] weights = new float[floats.remaining() - embeddings.length];
        floats.get(embeddings).get(weights);
        StoredModel model = new StoredModel(
                summary.info(description.lossCurve()),
                summary.embeddingSize(),
                summary.hiddenSize(),
                experts,
                skills,
                embeddings,
                weights,
                summary.prices() == null || description.priceModel() == null
                        ? null
                        : new StoredModel.Pricing(summary.prices(), description.priceModel()));
        if (!model.isFinite() || model.bytes() > StoredModel.MOST_BYTES) {
            throw new IOException("it is too large, or holds numbers that are not finite");
        }
        return model;
    }
}
