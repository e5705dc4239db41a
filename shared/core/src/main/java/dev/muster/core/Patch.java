package dev.muster.core;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.muster.core.pool.Skills;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change to a pool, which applies whole or not at all.
 *
 * @param upsert experts to add, or to replace by id; a replaced expert keeps their edges
 * @param remove ids of experts to remove with their edges; one who is not in the pool is ignored
 * @param upsertEdges edges to add, or whose cost to replace
 * @param removeEdges pairs that go back to the cost of an unlisted pair
 * @param update changes to some fields of experts who are in the pool
 */
public record Patch(
        List<Expert> upsert, List<String> remove, List<Edge> upsertEdges, List<Pair> removeEdges, List<Update> update) {
    /** Two expert ids, in either order. */
    public record Pair(String a, String b) {}

    /**
     * Changes the fields of one expert that are given, and keeps the others. Null gives nothing.
     *
     * @param skills replaces the list. A skill that stays keeps its level
     * @param levels set one by one, which adds a skill that is new. A null level goes back to 1
     * @param attributes set one by one. A null value removes the attribute
     * @param away replaces the list
     */
    public record Update(
            String id,
            @Nullable List<String> skills,
            @Nullable Double cost,
            @Nullable Integer capacity,
            Map<String, @Nullable Double> levels,
            Map<String, @Nullable Object> attributes,
            @Nullable List<DateRange> away) {
        public Update {
            away = away == null ? null : ExpertChecks.away(id, away);
            skills = skills == null ? null : List.copyOf(skills);
            levels = Collections.unmodifiableMap(new LinkedHashMap<>(levels));
            attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
            // What an expert could not have is refused now, whoever the expert is.
            new Expert(
                    id,
                    List.of(),
                    cost,
                    requireNonNullElse(capacity, 1),
                    merged(Map.of(), levels),
                    merged(Map.of(), attributes),
                    List.of());
        }

        /** An update that changes nothing, to go on from with the {@code with} methods. */
        public static Update of(String id) {
            return new Update(id, null, null, null, Map.of(), Map.of(), null);
        }

        public Update withSkills(List<String> skills) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        public Update withCost(double cost) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        public Update withCapacity(int capacity) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        public Update withLevels(Map<String, @Nullable Double> levels) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        public Update withAttributes(Map<String, @Nullable Object> attributes) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        public Update withAway(List<DateRange> away) {
            return new Update(id, skills, cost, capacity, levels, attributes, away);
        }

        Expert appliedTo(Expert old) {
            Map<String, Double> kept = new LinkedHashMap<>(old.levels());
            if (skills != null) {
                Set<String> staying = keys(skills);
                kept.keySet().removeIf(skill -> !staying.contains(Skills.key(skill)));
            }
            return old.toBuilder()
                    .skills(requireNonNullElse(skills, old.skills()))
                    .cost(cost == null ? old.cost() : cost)
                    .capacity(requireNonNullElse(capacity, old.capacity()))
                    .levels(merged(kept, levels))
                    .attributes(merged(old.attributes(), attributes))
                    .away(requireNonNullElse(away, old.away()))
                    .build();
        }

        private static <V> Map<String, V> merged(Map<String, V> old, Map<String, @Nullable V> changes) {
            Set<String> changed = keys(changes.keySet());
            Map<String, V> merged = new LinkedHashMap<>(old);
            merged.keySet().removeIf(name -> changed.contains(Skills.key(name)));
            changes.forEach((name, value) -> {
                if (value != null) {
                    merged.put(name, value);
                }
            });
            return merged;
        }

        private static Set<String> keys(Collection<String> names) {
            return names.stream().map(Skills::key).collect(toSet());
        }
    }

    public Patch {
        upsert = List.copyOf(upsert);
        remove = List.copyOf(remove);
        upsertEdges = List.copyOf(upsertEdges);
        removeEdges = List.copyOf(removeEdges);
        update = List.copyOf(update);
    }

    public Patch(List<Expert> upsert, List<String> remove, List<Edge> upsertEdges, List<Pair> removeEdges) {
        this(upsert, remove, upsertEdges, removeEdges, List.of());
    }

    public static Patch updating(Update... update) {
        return new Patch(List.of(), List.of(), List.of(), List.of(), List.of(update));
    }

    /** What to tell whoever sent this patch about the pool that it gave, which is usually nothing. */
    public List<String> warnings(Pool patched) {
        if (patched.hasFees() || !patched.hasAnyFee()) {
            return List.of();
        }
        int count = patched.withoutFee();
        String warning = (count == 1 ? "1 expert has" : count + " experts have")
                + " no cost while others have one, so jobs that count fees will be refused";
        return List.of(upsert.stream()
                .filter(expert -> expert.cost() == null)
                .findFirst()
                .map(expert -> warning + ". This patch's upsert gave " + quote(expert.id())
                        + " none: upsert replaces the whole expert, and update changes only the fields given")
                .orElse(warning));
    }
}
