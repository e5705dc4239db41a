package dev.muster.coordinator.http.routes;

import dev.muster.core.Pool;
import dev.muster.core.pool.Attribute;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a filter on one attribute can ask for.
 *
 * @param min null, as is {@code max}, unless some expert has a number
 * @param values the commonest of those that are not numbers
 */
record AttributeSummary(
        String name,
        int holders,
        @Nullable Double min,
        @Nullable Double max,
        List<Value> values) {
    private static final int MOST_VALUES = 200;

    /** By identity, and forgotten with the pool. */
    private static final Map<Pool, List<AttributeSummary>> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

    record Value(String value, int holders) {}

    /** Reads every expert, once for each version of a pool. */
    static List<AttributeSummary> of(Pool pool) {
        List<AttributeSummary> summaries = KNOWN.get(pool);
        if (summaries == null) {
            summaries = pool.attributes().names().stream()
                    .map(name -> of(pool, pool.attributes().named(name)))
                    .toList();
            KNOWN.put(pool, summaries);
        }
        return summaries;
    }

    private static AttributeSummary of(Pool pool, Attribute attribute) {
        DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();
        Map<Integer, int[]> holdersByCode = new HashMap<>();
        pool.indices().forEach(expert -> {
            double number = attribute.number(expert);
            if (Double.isNaN(number)) {
                for (int code : attribute.values(expert)) {
                    holdersByCode.computeIfAbsent(code, unused -> new int[1])[0]++;
                }
            } else {
                numbers.accept(number);
            }
        });
        List<Value> values = holdersByCode.entrySet().stream()
                .map(entry -> new Value(attribute.text(entry.getKey()), entry.getValue()[0]))
                .sorted(Comparator.comparingInt(Value::holders).reversed())
                .limit(MOST_VALUES)
                .toList();
        boolean numeric = numbers.getCount() > 0;
        return new AttributeSummary(
                attribute.name(),
                attribute.holders(),
                numeric ? numbers.getMin() : null,
                numeric ? numbers.getMax() : null,
                values);
    }
}
