package dev.muster.messaging.models;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The models of one pool, objective and kind, indexed by their tasks' skills. */
final class ModelsBySkill {
    /** Compared by identity. A higher arrival is newer. */
    private static final class Entry {
        final StoredModel model;
        final long arrival;

        Entry(StoredModel model, long arrival) {
            this.model = model;
            this.arrival = arrival;
        }
    }

    private final Map<String, Entry> byId = new LinkedHashMap<>();
    private final Map<String, Set<Entry>> bySkill = new HashMap<>();
    private long arrivals;

    void add(StoredModel model) {
        Entry entry = new Entry(model, arrivals++);
        byId.put(model.info().id(), entry);
        for (String skill : model.info().skills()) {
            bySkill.computeIfAbsent(skill, unused -> new LinkedHashSet<>()).add(entry);
        }
    }

    void remove(StoredModel model) {
        Entry entry = byId.remove(model.info().id());
        for (String skill : model.info().skills()) {
            bySkill.computeIfPresent(skill, (unused, entries) -> {
                entries.remove(entry);
                return entries.isEmpty() ? null : entries;
            });
        }
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    /** Oldest first, in a new list. */
    List<StoredModel> models() {
        List<StoredModel> models = new ArrayList<>(byId.size());
        byId.values().forEach(entry -> models.add(entry.model));
        return models;
    }

    /** Looks only at models that share a skill. The newest wins a tie. */
    Optional<ModelIndex.Nearest> nearest(Collection<String> skills, Predicate<StoredModel> usable) {
        IdentityHashMap<Entry, Integer> shared = new IdentityHashMap<>();
        for (String skill : skills) {
            for (Entry entry : bySkill.getOrDefault(skill, Set.of())) {
                shared.merge(entry, 1, Integer::sum);
            }
        }
        Entry best = null;
        double bestSimilarity = 0;
        for (Map.Entry<Entry, Integer> overlap : shared.entrySet()) {
            Entry entry = overlap.getKey();
            double both = overlap.getValue();
            double similarity =
                    both / (skills.size() + entry.model.info().skills().size() - both);
            boolean better = best == null
                    || similarity > bestSimilarity
                    || (similarity == bestSimilarity && entry.arrival > best.arrival);
            if (better && usable.test(entry.model)) {
                best = entry;
                bestSimilarity = similarity;
            }
        }
        return best == null ? Optional.empty() : Optional.of(new ModelIndex.Nearest(best.model, bestSimilarity));
    }
}
