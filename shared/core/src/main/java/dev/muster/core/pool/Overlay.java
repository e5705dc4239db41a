package dev.muster.core.pool;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;

import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.numbers.Ranking;
import dev.muster.core.pool.OtherSpellings.Form;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What patches have changed since a pool's base was built. A patch edits a copy, which shares nearly everything with
 * its original; once the copy is part of a pool, it never changes.
 */
public final class Overlay {
    /** An expert who was added, replaced or removed. The fee is NaN where there is none. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Row(
            String id, SkillSet listed, SkillSet skills, double fee, int capacity, int[] away, boolean removed) {}

    /** A list that grows at its head, so that copies share their tails. */
    private record Link(int expert, double cost, @Nullable Link next) {}

    /** The patched experts who may have a skill. The first job that needs the skill merges them with the base. */
    private static final class SkillChange {
        private final @Nullable Link patched;
        private volatile @Nullable Holders merged;

        SkillChange(@Nullable Link patched) {
            this.patched = patched;
        }
    }

    /** Stands among the skills for one that every expert has. */
    private static final int EVERYONE = -2;

    private final PoolBase base;
    /** Made on first use, and shared by all versions of the pool. */
    private final AtomicReference<@Nullable Holders> everyoneInBase;

    /** The base's spellings, likewise. */
    private final AtomicReference<@Nullable List<Form>> formsInBase;

    private final SkillNumbers listedNames;
    private final SkillNumbers skillNames;
    private Attributes attributes;
    private SharedMap<Integer, Row> rows = new SharedMap<>();
    private SharedMap<String, Integer> addedIds = new SharedMap<>();
    private SharedMap<Integer, SkillChange> skillChanges = new SharedMap<>();
    /** Newest first; a cost of NaN removes the edge. */
    private SharedMap<Integer, Link> edgeChanges = new SharedMap<>();

    private int indexLimit;
    private int size;
    private int edgeCount;
    private int withoutFee;
    private int changes;
    /** No listed edge costs less or more; a removal leaves both as they are. */
    private double cheapestEdge;

    private double dearestEdge;

    public Overlay(PoolBase base) {
        this.base = base;
        everyoneInBase = new AtomicReference<>();
        attributes = base.attributes();
        indexLimit = base.size();
        size = base.size();
        formsInBase = new AtomicReference<>();
        listedNames = base.listed().names();
        skillNames = base.skills().names();
        edgeCount = base.neighbours().length / 2;
        withoutFee = (int) Arrays.stream(base.fees()).filter(Double::isNaN).count();
        cheapestEdge = Arrays.stream(base.edgeCosts()).min().orElse(Double.POSITIVE_INFINITY);
        dearestEdge = Arrays.stream(base.edgeCosts()).max().orElse(0);
    }

    public Overlay(Overlay original) {
        base = original.base;
        everyoneInBase = original.everyoneInBase;
        attributes = original.attributes;
        rows = original.rows;
        addedIds = original.addedIds;
        formsInBase = original.formsInBase;
        listedNames = original.listedNames.copy();
        skillNames = base.vocabulary().isEmpty() ? listedNames : original.skillNames.copy();
        skillChanges = original.skillChanges;
        edgeChanges = original.edgeChanges;
        indexLimit = original.indexLimit;
        size = original.size;
        edgeCount = original.edgeCount;
        withoutFee = original.withoutFee;
        changes = original.changes;
        cheapestEdge = original.cheapestEdge;
        dearestEdge = original.dearestEdge;
    }

    public int size() {
        return size;
    }

    public int edgeCount() {
        return edgeCount;
    }

    public int withoutFee() {
        return withoutFee;
    }

    public int changes() {
        return changes;
    }

    public int indexLimit() {
        return indexLimit;
    }

    public int skillLimit() {
        return skillNames.limit();
    }

    public double cheapestEdge() {
        return cheapestEdge;
    }

    public double dearestEdge() {
        return dearestEdge;
    }

    public Attributes attributes() {
        return attributes;
    }

    /** Null where the base still holds. */
    public @Nullable Row row(int expert) {
        return changes == 0 ? null : rows.get(expert);
    }

    public boolean isRemoved(int expert) {
        Row row = row(expert);
        return row != null && row.removed();
    }

    public int indexOf(String id) {
        Integer added = addedIds.get(id);
        int index = added != null ? added : base.ids().indexOf(id);
        return index < 0 || isRemoved(index) ? -1 : index;
    }

    public int skillNumber(String key) {
        return skillNames.find(
                base.vocabulary().isEmpty() ? key : base.synonyms().canonical(key));
    }

    public String skillName(int skill) {
        return skillNames.name(skill);
    }

    /** The expert's skills as they list them, each with its level. */
    public Map<String, Double> listedSkills(int expert) {
        Row row = row(expert);
        SkillSet listed = row == null ? base.listed().of(expert) : row.listed();
        Map<String, Double> levels = new LinkedHashMap<>();
        for (int at = 0; at < listed.numbers().length; at++) {
            levels.put(listedNames.name(listed.numbers()[at]), listed.levels().get(at));
        }
        return levels;
    }

    /** Looks among this overlay's spellings, for the pool that it is part of. */
    public OtherSpellings otherSpellings(Pool pool, String skill) {
        List<Form> inBase = formsInBase.get();
        if (inBase == null) {
            inBase = forms(base.listed().names(), 0, base.skills().names(), 0);
            formsInBase.set(inBase);
        }
        List<Form> forms = forms(
                listedNames,
                base.listed().names().limit(),
                skillNames,
                base.skills().names().limit());
        forms.addAll(inBase);
        return OtherSpellings.among(forms, pool, skill);
    }

    /** The spellings from these numbers on. A skill that is only implied is not among the listed ones. */
    private static List<Form> forms(SkillNumbers listed, int firstListed, SkillNumbers meant, int firstMeant) {
        return Stream.concat(
                        IntStream.range(firstListed, listed.limit()).mapToObj(listed::name),
                        IntStream.range(firstMeant, meant.limit()).mapToObj(meant::name))
                .distinct()
                .map(Form::of)
                .collect(toCollection(ArrayList::new));
    }

    public Holders holders(int skill) {
        return skill < 0
                ? Holders.NONE
                : patched(skill < base.holders().length ? base.holders()[skill] : Holders.NONE, skill);
    }

    public Holders everyone() {
        Holders original = everyoneInBase.get();
        if (original == null) {
            original = base.everyone();
            everyoneInBase.set(original);
        }
        return patched(original, EVERYONE);
    }

    private Holders patched(Holders original, int skill) {
        SkillChange change = changes == 0 ? null : skillChanges.get(skill);
        if (change == null) {
            return original;
        }
        Holders merged = change.merged;
        if (merged == null) {
            merged = merge(original, skill, change.patched);
            change.merged = merged;
        }
        return merged;
    }

    public Neighbours neighbours(int expert) {
        Neighbours original = base.neighboursOf(expert);
        Link newest = changes == 0 ? null : edgeChanges.get(expert);
        if (newest == null) {
            return original;
        }
        Map<Integer, Double> costs = new TreeMap<>();
        for (Link link = newest; link != null; link = link.next()) {
            costs.putIfAbsent(link.expert(), link.cost());
        }
        for (int rank = 0; rank < original.size(); rank++) {
            costs.putIfAbsent(original.expert(rank), original.cost(rank));
        }
        costs.values().removeIf(cost -> cost.isNaN());
        return new Neighbours(
                costs.keySet().stream().mapToInt(Integer::intValue).toArray(),
                costs.values().stream().mapToDouble(Double::doubleValue).toArray(),
                0,
                costs.size());
    }

    /** The cost of the listed edge, or NaN. */
    public double edgeCost(int a, int b) {
        for (Link link = changes == 0 ? null : edgeChanges.get(a); link != null; link = link.next()) {
            if (link.expert() == b) {
                return link.cost();
            }
        }
        Neighbours original = base.neighboursOf(a);
        int rank = original.rankOf(b);
        return rank < 0 ? Double.NaN : original.cost(rank);
    }

    public void upsert(Expert expert) {
        int index = indexOf(expert.id());
        if (index < 0) {
            index = indexLimit++;
            addedIds = addedIds.with(expert.id(), index);
        } else {
            withdraw(index);
        }
        Double fee = expert.cost();
        SkillSet listed = SkillSet.of(expert, listedNames::add);
        SkillSet skills = base.vocabulary().isEmpty()
                ? listed
                : listed.meant(number -> skillNames.addMeanings(listedNames.name(number), base.synonyms()));
        Row row = new Row(
                expert.id(),
                listed,
                skills,
                fee == null ? Double.NaN : fee + 0.0,
                expert.capacity(),
                Absences.merged(expert.away()),
                false);
        put(index, row);
        size++;
        withoutFee += fee == null ? 1 : 0;
        attributes = attributes.with(index, expert.id(), expert.attributes());
        for (int skill : row.skills().numbers()) {
            touch(skill, index);
        }
    }

    public void remove(String id) {
        int index = indexOf(id);
        if (index >= 0) {
            Neighbours neighbours = neighbours(index);
            for (int rank = 0; rank < neighbours.size(); rank++) {
                setEdge(index, neighbours.expert(rank), Double.NaN);
            }
            withdraw(index);
            put(index, new Row(id, SkillSet.EMPTY, SkillSet.EMPTY, 0, 0, Absences.NONE, true));
            attributes = attributes.with(index, id, Map.of());
        }
    }

    /** A cost of NaN removes the edge. */
    public void setEdge(int a, int b, double cost) {
        edgeCount += (Double.isNaN(cost) ? 0 : 1) - (Double.isNaN(edgeCost(a, b)) ? 0 : 1);
        edgeChanges = edgeChanges
                .with(a, new Link(b, cost, edgeChanges.get(a)))
                .with(b, new Link(a, cost, edgeChanges.get(b)));
        if (!Double.isNaN(cost)) {
            cheapestEdge = Math.min(cheapestEdge, cost);
            dearestEdge = Math.max(dearestEdge, cost);
        }
        changes++;
    }

    private void put(int index, Row row) {
        rows = rows.with(index, row);
        touch(EVERYONE, index);
        changes++;
    }

    private void withdraw(int index) {
        Row row = row(index);
        size--;
        withoutFee -= Double.isNaN(row == null ? base.fees()[index] : row.fee()) ? 1 : 0;
        for (int skill : row == null ? base.skillsOf(index) : row.skills().numbers()) {
            touch(skill, index);
        }
    }

    private void touch(int skill, int expert) {
        SkillChange change = skillChanges.get(skill);
        skillChanges =
                skillChanges.with(skill, new SkillChange(new Link(expert, 0, change == null ? null : change.patched)));
    }

    private double patchedLevel(int expert, int skill) {
        Row row = requireNonNull(row(expert));
        return skill != EVERYONE ? row.skills().level(skill) : row.removed() ? 0 : 1;
    }

    private Holders merge(Holders original, int skill, @Nullable Link newest) {
        IntStream.Builder linked = IntStream.builder();
        for (Link link = newest; link != null; link = link.next()) {
            linked.add(link.expert());
        }
        int[] patched = linked.build().sorted().distinct().toArray();
        int[] holding = Arrays.stream(patched)
                .filter(expert -> patchedLevel(expert, skill) > 0)
                .toArray();
        double[] holdingFees = Arrays.stream(holding)
                .mapToDouble(
                        expert -> PoolBase.feeOrZero(requireNonNull(row(expert)).fee()))
                .toArray();
        int[] order = Ranking.ascending(holdingFees, holding.length);
        int[] experts = new int[original.size() + holding.length];
        double[] fees = new double[experts.length];
        double[] levels = new double[experts.length];
        int count = 0;
        for (int rank = 0, next = 0; rank < original.size() || next < order.length; ) {
            boolean patchedFirst = rank == original.size()
                    || (next < order.length
                            && (holdingFees[order[next]] < original.fee(rank)
                                    || (holdingFees[order[next]] == original.fee(rank)
                                            && holding[order[next]] < original.expert(rank))));
            if (patchedFirst) {
                experts[count] = holding[order[next]];
                levels[count] = patchedLevel(experts[count], skill);
                fees[count++] = holdingFees[order[next++]];
            } else {
                experts[count] = original.expert(rank);
                levels[count] = original.level(rank);
                fees[count] = original.fee(rank++);
                count += Arrays.binarySearch(patched, experts[count]) < 0 ? 1 : 0;
            }
        }
        return new Holders(Arrays.copyOf(experts, count), Arrays.copyOf(fees, count), Levels.of(levels, count));
    }
}
