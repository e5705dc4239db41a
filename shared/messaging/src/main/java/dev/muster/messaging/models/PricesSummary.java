package dev.muster.messaging.models;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.muster.core.Goal;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.prices.Policy;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a training of prices went.
 *
 * @param policy the one that scored best, and whose prices the model gives
 * @param scores by policy: the mean value of a task that training did not fit
 * @param expectedGain by what share the best score is above that with no prices
 * @param tasks how many there were in the past
 * @param startedFrom the id of the model whose weights the network began with
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PricesSummary(
        String goal,
        String policy,
        Map<String, Double> scores,
        double expectedGain,
        int tasks,
        @Nullable String startedFrom) {
    public static PricesSummary of(
            Goal goal, Policy best, Map<Policy, Double> scores, int tasks, @Nullable String startedFrom) {
        Map<String, Double> named = new LinkedHashMap<>();
        scores.forEach((policy, score) -> named.put(policy.toString(), Amounts.estimate(score)));
        double usual = requireNonNull(scores.get(Policy.NONE));
        double gain = usual == 0 ? 0 : (requireNonNull(scores.get(best)) - usual) / Math.abs(usual);
        return new PricesSummary(goal.toString(), best.toString(), named, Amounts.estimate(gain), tasks, startedFrom);
    }
}
