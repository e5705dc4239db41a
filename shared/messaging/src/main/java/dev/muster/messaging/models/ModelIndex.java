package dev.muster.messaging.models;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.messaging.models.ModelInfo.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The models that a process knows, within a bound on their number and their bytes. Thread-safe.
 *
 * <p>A model replaces an older one of the same task and settings. Past the bound the oldest task model goes; pool
 * and prices models, which are dear to train, go only once they fill half of it. So indexes with the same bound that are given the
 * same models in the same order hold the same ones.
 */
public final class ModelIndex {
    public static final int DEFAULT_MODELS = 5000;
    public static final int MOST_MODELS = 100_000;
    static final long MOST_BYTES = 128L << 20;

    /** A model with the Jaccard similarity of its task's skills to those asked for. */
    public record Nearest(StoredModel model, double similarity) {}

    private record Place(String pool, Objective objective, Kind kind) {
        static Place of(ModelInfo info) {
            return new Place(info.pool(), info.objective(), info.kind());
        }
    }

    /** Holds one model at a time. */
    private record Slot(
            Place place,
            @Nullable String goal,
            double lambda,
            int k,
            @Nullable String taskId,
            Set<String> skills,
            int width,
            int hidden) {
        static Slot of(StoredModel model) {
            ModelInfo info = model.info();
            boolean task = info.kind() == Kind.TASK;
            return new Slot(
                    Place.of(info),
                    model.pricing() == null ? null : model.pricing().summary().goal(),
                    info.lambda(),
                    info.k(),
                    info.taskId(),
                    Set.copyOf(info.skills()),
                    task ? model.embeddingSize() : 0,
                    task ? model.hiddenSize() : 0);
        }
    }

    private final int mostModels;
    /** Oldest first. */
    private final Map<String, StoredModel> byId = new LinkedHashMap<>();

    private final Map<Slot, String> slots = new HashMap<>();
    private final Map<Place, ModelsBySkill> byPlace = new HashMap<>();
    private long bytes;
    private int poolModels;
    private long poolModelBytes;
    private long damaged;
    private long evicted;

    public ModelIndex(int mostModels) {
        this.mostModels = mostModels;
    }

    /** Adds a model, unless its id is known, and returns the ids of those that had to go. */
    public synchronized List<String> add(StoredModel model) {
        ModelInfo info = model.info();
        if (byId.putIfAbsent(info.id(), model) != null) {
            return List.of();
        }
        byPlace.computeIfAbsent(Place.of(info), unused -> new ModelsBySkill()).add(model);
        count(model, 1);
        List<String> gone = new ArrayList<>();
        String replaced = slots.put(Slot.of(model), info.id());
        if (replaced != null) {
            remove(replaced);
            gone.add(replaced);
        }
        while (byId.size() > mostModels || bytes > MOST_BYTES) {
            String oldest = nextToEvict();
            remove(oldest);
            gone.add(oldest);
            evicted++;
        }
        return gone;
    }

    synchronized void remove(String id) {
        StoredModel model = byId.remove(id);
        if (model != null) {
            slots.remove(Slot.of(model), id);
            count(model, -1);
            byPlace.computeIfPresent(Place.of(model.info()), (unused, models) -> {
                models.remove(model);
                return models.isEmpty() ? null : models;
            });
        }
    }

    synchronized void countDamaged() {
        damaged++;
    }

    /** Removes a model that turned out to be unusable, and counts it as damaged. */
    public synchronized void discard(String id) {
        if (byId.containsKey(id)) {
            remove(id);
            damaged++;
        }
    }

    public synchronized Optional<StoredModel> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** Every model, newest first. */
    public synchronized List<StoredModel> list() {
        List<StoredModel> models = new ArrayList<>(byId.values());
        Collections.reverse(models);
        return models;
    }

    /** The models of one pool, objective and kind, oldest first, in a list that the caller may change. */
    public synchronized List<StoredModel> list(String pool, Objective objective, Kind kind) {
        ModelsBySkill models = byPlace.get(new Place(pool, objective, kind));
        return models == null ? new ArrayList<>() : models.models();
    }

    /** The prices model that was trained for the options' objective, goal, λ and k. */
    public synchronized Optional<StoredModel> prices(String pool, Options options) {
        Slot slot = new Slot(
                new Place(pool, options.objective(), Kind.PRICES),
                options.goal().toString(),
                options.lambda(),
                ModelInfo.kOf(options),
                null,
                Set.of(),
                0,
                0);
        return Optional.ofNullable(slots.get(slot)).map(byId::get);
    }

    /** The usable task model whose skills are most like these keys; none if no such model shares a skill. */
    public synchronized Optional<Nearest> nearest(
            String pool, Objective objective, Collection<String> skills, Predicate<StoredModel> usable) {
        ModelsBySkill models = byPlace.get(new Place(pool, objective, Kind.TASK));
        return models == null ? Optional.empty() : models.nearest(skills, usable);
    }

    public synchronized int size() {
        return byId.size();
    }

    public synchronized long bytes() {
        return bytes;
    }

    /** How many models were skipped because they could not be read. */
    public synchronized long damaged() {
        return damaged;
    }

    /** How many models the bound has pushed out. */
    public synchronized long evicted() {
        return evicted;
    }

    private String nextToEvict() {
        boolean crowded = 2L * poolModels > mostModels + 1 || 2 * poolModelBytes > MOST_BYTES;
        return byId.values().stream()
                .map(StoredModel::info)
                .filter(info -> (info.kind() != Kind.TASK) == crowded)
                .findFirst()
                .orElseThrow()
                .id();
    }

    private void count(StoredModel model, int sign) {
        long change = sign * model.bytes();
        bytes += change;
        if (model.info().kind() != Kind.TASK) {
            poolModels += sign;
            poolModelBytes += change;
        }
    }
}
