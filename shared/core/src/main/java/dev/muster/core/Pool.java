package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.pool.Absences;
import dev.muster.core.pool.Attributes;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Neighbours;
import dev.muster.core.pool.OtherSpellings;
import dev.muster.core.pool.Overlay;
import dev.muster.core.pool.Overlay.Row;
import dev.muster.core.pool.PoolBase;
import dev.muster.core.pool.Skills;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Experts with their skills, fees, attributes and pair costs. Immutable and thread-safe.
 *
 * <p>Solvers address an expert by index and a skill by number. Patches keep both stable and leave a gap where an expert
 * is removed; {@link #folded} closes the gaps and keeps the experts' order.
 */
public final class Pool {
    private final PoolBase base;
    private final Overlay overlay;
    private final @Nullable Double defaultPairCost;
    private final @Nullable Double jaccardScale;

    Pool(PoolBase base, Overlay overlay, @Nullable Double defaultPairCost, @Nullable Double jaccardScale) {
        this.base = base;
        this.overlay = overlay;
        this.defaultPairCost = defaultPairCost;
        this.jaccardScale = jaccardScale;
    }

    public static PoolBuilder builder() {
        return new PoolBuilder();
    }

    public static Pool of(Expert... experts) {
        PoolBuilder builder = builder();
        Arrays.stream(experts).forEach(builder::add);
        return builder.build();
    }

    /** The number of experts. */
    public int size() {
        return overlay.size();
    }

    public int edgeCount() {
        return overlay.edgeCount();
    }

    /** Whether every expert has a fee. */
    public boolean hasFees() {
        return overlay.withoutFee() == 0;
    }

    /** Whether at least one expert has a fee. */
    boolean hasAnyFee() {
        return withoutFee() < size();
    }

    /** The number of experts who have no fee. */
    int withoutFee() {
        return overlay.withoutFee();
    }

    public boolean hasPairCosts() {
        return defaultPairCost != null || jaccardScale != null;
    }

    public @Nullable Double defaultPairCost() {
        return defaultPairCost;
    }

    public @Nullable Double jaccardScale() {
        return jaccardScale;
    }

    /** The experts in order, made one at a time. */
    public Stream<Expert> experts() {
        return indices().mapToObj(this::expert);
    }

    /** Each listed edge once, made one at a time. */
    public Stream<Edge> edges() {
        return indices().boxed().mapMulti((a, sink) -> {
            Neighbours neighbours = neighbours(a);
            for (int rank = 0; rank < neighbours.size(); rank++) {
                if (neighbours.expert(rank) > a) {
                    sink.accept(new Edge(id(a), id(neighbours.expert(rank)), neighbours.cost(rank)));
                }
            }
        });
    }

    /** A new pool with the patch applied, at a cost in proportion to the patch. This one stays as it is. */
    public Pool patched(Patch patch) {
        Overlay next = new Overlay(overlay);
        Set<String> named = new HashSet<>(patch.remove());
        patch.remove().forEach(next::remove);
        for (Expert expert : patch.upsert()) {
            nameOnce(named, expert.id());
            next.upsert(expert);
        }
        for (Patch.Update update : patch.update()) {
            nameOnce(named, update.id());
            int index = indexOf(update.id());
            if (index < 0) {
                throw PoolBase.unknownExpert("update", update.id());
            }
            next.upsert(update.appliedTo(expert(index)));
        }
        for (Patch.Pair pair : patch.removeEdges()) {
            if (next.indexOf(pair.a()) >= 0 && next.indexOf(pair.b()) >= 0) {
                next.setEdge(next.indexOf(pair.a()), next.indexOf(pair.b()), Double.NaN);
            }
        }
        for (Edge edge : patch.upsertEdges()) {
            if (!hasPairCosts()) {
                throw missingDefaultPairCost();
            }
            next.setEdge(endOfEdge(next, edge.a()), endOfEdge(next, edge.b()), edge.cost() + 0.0);
        }
        return new Pool(base, next, defaultPairCost, jaccardScale);
    }

    /** The number of experts and edges that patches have touched since the pool was built or folded. */
    public int unfoldedChanges() {
        return overlay.changes();
    }

    /** The same pool with its patches folded into compact arrays, at a cost in proportion to the pool. */
    public Pool folded() {
        return overlay.changes() == 0 ? this : withVocabulary(vocabulary());
    }

    public Vocabulary vocabulary() {
        return base.vocabulary();
    }

    /** The same experts under another vocabulary, {@link #folded}, at a cost in proportion to the pool. */
    public Pool withVocabulary(Vocabulary vocabulary) {
        PoolBuilder builder = builder().vocabulary(vocabulary);
        experts().forEach(builder::add);
        edges().forEach(builder::add);
        if (defaultPairCost != null) {
            builder.defaultPairCost(defaultPairCost);
        }
        if (jaccardScale != null) {
            builder.jaccardScale(jaccardScale);
        }
        return builder.build();
    }

    /** Every index is below this. */
    public int indexLimit() {
        return overlay.indexLimit();
    }

    /** The same object for all the versions that patches have made of one pool. Internal. */
    public PoolBase base() {
        return base;
    }

    /** Null unless a patch has added, changed or removed the expert since the pool was built or folded. Internal. */
    public @Nullable Row patchedRow(int expert) {
        return overlay.row(expert);
    }

    /** The index of each expert, rising. */
    public IntStream indices() {
        return IntStream.range(0, indexLimit()).filter(expert -> !overlay.isRemoved(expert));
    }

    /** The expert's index, or -1 if they are not in the pool. */
    public int indexOf(String id) {
        return overlay.indexOf(id);
    }

    /** The expert with their own skills, which the vocabulary does not change. */
    public Expert expert(int expert) {
        double fee = storedFee(expert);
        Map<String, Double> levels = overlay.listedSkills(expert);
        List<String> names = List.copyOf(levels.keySet());
        levels.values().removeIf(level -> level == 1);
        return new Expert(
                id(expert),
                names,
                Double.isNaN(fee) ? null : fee,
                capacity(expert),
                levels,
                attributes().of(expert),
                Absences.ranges(away(expert)));
    }

    public String id(int expert) {
        Row row = overlay.row(expert);
        return row == null ? base.id(expert) : row.id();
    }

    /** The expert's fee, or 0 if they have none. */
    public double fee(int expert) {
        return PoolBase.feeOrZero(storedFee(expert));
    }

    public int capacity(int expert) {
        Row row = overlay.row(expert);
        return row == null ? base.capacities()[expert] : row.capacity();
    }

    /** When the expert is away: rising pairs of a first and a last epoch day, which neither overlap nor touch. */
    public int[] away(int expert) {
        Row row = overlay.row(expert);
        if (row == null) {
            return base.absences().of(expert);
        }
        return row.away().length == 0 ? row.away() : row.away().clone();
    }

    /** The numbers of the expert's skills, implied ones included, rising, in a new array. */
    public int[] skillsOf(int expert) {
        Row row = overlay.row(expert);
        return row == null ? base.skillsOf(expert) : row.skills().numbers().clone();
    }

    /** A quick filter: bit s mod 64 is set for each of the expert's skills s. */
    public long signature(int expert) {
        Row row = overlay.row(expert);
        return row == null
                ? base.signatures()[expert]
                : PoolBase.signature(row.skills().numbers(), 0, row.skills().numbers().length);
    }

    public boolean has(int expert, int skill) {
        Row row = overlay.row(expert);
        return row == null ? base.has(expert, skill) : row.skills().level(skill) > 0;
    }

    /** The expert's level in the skill, or 0 if they lack it. */
    public double level(int expert, int skill) {
        Row row = overlay.row(expert);
        return row == null ? base.level(expert, skill) : row.skills().level(skill);
    }

    public Attributes attributes() {
        return overlay.attributes();
    }

    /** Every skill number is below this. After a patch, a skill may have no holder. */
    public int skillLimit() {
        return overlay.skillLimit();
    }

    /** The number of the skill that this {@link Skills#key} names under the vocabulary, or -1 if the pool has never seen it. */
    public int skillNumber(String key) {
        return overlay.skillNumber(key);
    }

    /** The skill as it was first spelt. */
    public String skillName(int skill) {
        return overlay.skillName(skill);
    }

    /** What a skill that nobody has may have been meant for. It looks at the name of every skill in the pool. */
    public OtherSpellings otherSpellings(String skill) {
        return overlay.otherSpellings(this, skill);
    }

    /** Who has the skill; nobody for -1. */
    public Holders holders(int skill) {
        return overlay.holders(skill);
    }

    /** All experts, as if they held one skill at level 1. The first call costs in proportion to the pool. */
    public Holders everyone() {
        return overlay.everyone();
    }

    public Neighbours neighbours(int expert) {
        return overlay.neighbours(expert);
    }

    /** The cost of the edge between two different experts, or else of an unlisted pair. */
    public double pairCost(int a, int b) {
        double listed = overlay.edgeCost(a, b);
        if (!Double.isNaN(listed)) {
            return listed;
        }
        if (jaccardScale != null) {
            boolean disjoint = (signature(a) & signature(b)) == 0 && (signature(a) | signature(b)) != 0;
            return disjoint ? jaccardScale : jaccardScale * jaccardDistance(skillsOf(a), skillsOf(b));
        }
        return defaultPairCost == null ? 0 : defaultPairCost;
    }

    /** No pair costs less. */
    public double leastPairCost() {
        return Math.min(overlay.cheapestEdge(), defaultPairCost == null ? 0 : defaultPairCost);
    }

    /** No listed edge costs more. */
    public double dearestEdge() {
        return overlay.dearestEdge();
    }

    private double storedFee(int expert) {
        Row row = overlay.row(expert);
        return row == null ? base.fees()[expert] : row.fee();
    }

    private static double jaccardDistance(int[] a, int[] b) {
        int shared = 0;
        for (int left = 0, right = 0; left < a.length && right < b.length; ) {
            int order = Integer.compare(a[left], b[right]);
            shared += order == 0 ? 1 : 0;
            left += order <= 0 ? 1 : 0;
            right += order >= 0 ? 1 : 0;
        }
        int union = a.length + b.length - shared;
        return union == 0 ? 0 : (double) (union - shared) / union;
    }

    private static void nameOnce(Set<String> named, String id) {
        if (!named.add(id)) {
            throw new BadInputException("duplicate-id", "the patch names expert " + quote(id) + " twice");
        }
    }

    private static int endOfEdge(Overlay overlay, String id) {
        int index = overlay.indexOf(id);
        if (index < 0) {
            throw PoolBase.unknownExpert("an edge", id);
        }
        return index;
    }

    static BadInputException missingDefaultPairCost() {
        return new BadInputException(
                "missing-field",
                "a pool with edges needs defaultPairCost (--default-pair-cost), the cost of a pair that has no edge");
    }
}
