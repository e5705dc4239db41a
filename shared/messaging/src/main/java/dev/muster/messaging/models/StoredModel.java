package dev.muster.messaging.models;

import dev.muster.core.prices.PriceModel;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trained network. Its arrays must not be written to.
 *
 * @param experts the ids of the experts who have an embedding; none in a pool model
 * @param skills the keys of the skills that have one
 * @param embeddings {@code embeddingSize} numbers for each of the experts, then for each of the skills
 * @param weights those of every layer, in the order that the network's kind defines
 * @param pricing null unless the kind is {@code prices}
 */
@SuppressWarnings("ArrayRecordComponent") // Models are told apart by id, and boxing would multiply their size.
public record StoredModel(
        ModelInfo info,
        int embeddingSize,
        int hiddenSize,
        List<String> experts,
        List<String> skills,
        float[] embeddings,
        float[] weights,
        @Nullable Pricing pricing) {
    /** The prices that a training published. The model's weights are only for the next training to start from. */
    public record Pricing(PricesSummary summary, PriceModel model) {}

    /** A larger model is not stored, as it would push too many others out. */
    public static final long MOST_BYTES = 32L << 20;

    private static final int BYTES_OF_A_NAME = 56;
    private static final int BYTES_OF_A_LOSS = 24;
    private static final int FIXED_BYTES = 512;

    public StoredModel {
        experts = List.copyOf(experts);
        skills = List.copyOf(skills);
        if (embeddingSize < 1
                || hiddenSize < 1
                || embeddings.length != (long) (experts.size() + skills.size()) * embeddingSize) {
            throw new IllegalArgumentException("the embeddings of model " + info.id() + " do not match its nodes");
        }
        if ((info.kind() == ModelInfo.Kind.PRICES) != (pricing != null)) {
            throw new IllegalArgumentException("the prices of model " + info.id() + " do not match its kind");
        }
    }

    /** A network that chooses teams. */
    public StoredModel(
            ModelInfo info,
            int embeddingSize,
            int hiddenSize,
            List<String> experts,
            List<String> skills,
            float[] embeddings,
            float[] weights) {
        this(info, embeddingSize, hiddenSize, experts, skills, embeddings, weights, null);
    }

    /** Every id of an expert that it holds. */
    public Stream<String> namedExperts() {
        Set<String> priced =
                pricing == null ? Set.of() : pricing.model().byExpert().keySet();
        return Stream.of(experts, info.team(), priced).flatMap(Collection::stream);
    }

    /** An estimate of the memory that it takes, which every process arrives at alike. */
    public long bytes() {
        long bytes = FIXED_BYTES
                + (pricing == null ? 0 : pricing.model().bytes())
                + (long) Float.BYTES * (embeddings.length + weights.length)
                + (long) BYTES_OF_A_LOSS * info.lossCurve().size();
        for (List<String> names : List.of(experts, skills, info.skills(), info.team())) {
            for (String name : names) {
                bytes += BYTES_OF_A_NAME + name.length();
            }
        }
        return bytes;
    }

    /** False after a training that diverged. */
    public boolean isFinite() {
        for (float[] numbers : List.of(embeddings, weights)) {
            for (float number : numbers) {
                if (!Float.isFinite(number)) {
                    return false;
                }
            }
        }
        return true;
    }
}
