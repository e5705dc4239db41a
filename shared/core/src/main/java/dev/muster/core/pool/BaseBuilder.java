package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.numbers.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays experts and edges out in the arrays of a {@link PoolBase}, as they come. */
public final class BaseBuilder {
    private final IdTable ids = new IdTable();
    private final Map<String, Integer> skillNumbers = new HashMap<>();
    private final List<String> skillNames = new ArrayList<>();
    private final Attributes attributes = new Attributes();
    private final EdgeList edges = new EdgeList();
    private double[] fees = new double[16];
    private int[] capacities = new int[16];
    private int[] skillStarts = new int[17];
    private int[] skills = new int[64];
    /** In the order of {@code skills}; null until an expert has a level other than 1. */
    private double @Nullable [] levels;

    public int size() {
        return ids.size();
    }

    public boolean hasEdges() {
        return edges.size() > 0;
    }

    public boolean contains(String id) {
        return ids.indexOf(id) >= 0;
    }

    public void add(Expert expert) {
        attributes.checkRoomFor(expert);
        int index = ids.size();
        if (!ids.add(expert.id())) {
            throw new BadInputException("duplicate-id", "duplicate expert id " + quote(expert.id()));
        }
        if (index == fees.length) {
            fees = Arrays.copyOf(fees, index * 2);
            capacities = Arrays.copyOf(capacities, index * 2);
            skillStarts = Arrays.copyOf(skillStarts, index * 2 + 1);
        }
        Double fee = expert.cost();
        fees[index] = fee == null ? Double.NaN : fee + 0.0;
        capacities[index] = expert.capacity();
        skillStarts[index + 1] = appendSkills(skillStarts[index], SkillSet.of(expert, this::number));
        attributes.append(index, expert.attributes());
    }

    public void add(Edge edge) {
        if (!edges.add(indexOf(edge.a()), indexOf(edge.b()), edge.cost())) {
            throw new BadInputException(
                    "duplicate-edge",
                    "the edge between " + quote(edge.a()) + " and " + quote(edge.b())
                            + " is listed again with another cost, " + Amounts.text(edge.cost()));
        }
    }

    /** Hands the arrays over, so nothing may be added afterwards. */
    public PoolBase build() {
        int size = ids.size();
        ids.trim();
        attributes.trim();
        fees = Arrays.copyOf(fees, size);
        skills = Arrays.copyOf(skills, skillStarts[size]);
        int[] edgeStarts = new int[edges.size() == 0 ? 0 : size + 1];
        int[] neighbours = new int[edges.size() * 2];
        double[] edgeCosts = new double[neighbours.length];
        edges.layOut(edgeStarts, neighbours, edgeCosts);
        return new PoolBase(
                ids,
                fees,
                Arrays.copyOf(capacities, size),
                Arrays.copyOf(skillStarts, size + 1),
                skills,
                levels == null ? Levels.ONES : Levels.of(levels, skills.length),
                signatures(),
                skillNumbers,
                skillNames,
                holders(),
                attributes,
                edgeStarts,
                neighbours,
                edgeCosts);
    }

    private int appendSkills(int from, SkillSet own) {
        int to = from + own.numbers().length;
        if (to > skills.length) {
            skills = Arrays.copyOf(skills, Math.max(to, skills.length + skills.length / 2));
        }
        System.arraycopy(own.numbers(), 0, skills, from, to - from);
        if (levels == null && !own.levels().areAllOne()) {
            levels = new double[skills.length];
            Arrays.fill(levels, 1);
        }
        if (levels != null) {
            levels = levels.length < to ? Arrays.copyOf(levels, skills.length) : levels;
            for (int at = from; at < to; at++) {
                levels[at] = own.levels().get(at - from);
            }
        }
        return to;
    }

    private int number(String name) {
        String key = Skills.key(name);
        Integer number = key.isEmpty() ? Integer.valueOf(-1) : skillNumbers.get(key);
        if (number == null) {
            number = skillNames.size();
            skillNumbers.put(key, number);
            skillNames.add(name.strip());
        }
        return number;
    }

    private long[] signatures() {
        long[] signatures = new long[ids.size()];
        Arrays.setAll(signatures, expert -> PoolBase.signature(skills, skillStarts[expert], skillStarts[expert + 1]));
        return signatures;
    }

    private Holders[] holders() {
        int[] counts = new int[skillNames.size()];
        for (int skill : skills) {
            counts[skill]++;
        }
        int[][] experts = new int[counts.length][];
        double[][] holderFees = new double[counts.length][];
        Arrays.setAll(experts, skill -> new int[counts[skill]]);
        Arrays.setAll(holderFees, skill -> new double[counts[skill]]);
        double[][] holderLevels = new double[levels == null ? 0 : counts.length][];
        Arrays.setAll(holderLevels, skill -> new double[counts[skill]]);
        Arrays.fill(counts, 0);
        double[] known = Arrays.stream(fees).map(PoolBase::feeOrZero).toArray();
        for (int expert : Ranking.ascending(known, known.length)) {
            for (int at = skillStarts[expert]; at < skillStarts[expert + 1]; at++) {
                int skill = skills[at];
                experts[skill][counts[skill]] = expert;
                if (levels != null) {
                    holderLevels[skill][counts[skill]] = levels[at];
                }
                holderFees[skill][counts[skill]++] = known[expert];
            }
        }
        Holders[] holders = new Holders[counts.length];
        Arrays.setAll(
                holders,
                skill -> new Holders(
                        experts[skill],
                        holderFees[skill],
                        levels == null ? Levels.ONES : Levels.of(holderLevels[skill], counts[skill])));
        return holders;
    }

    private int indexOf(String id) {
        int index = ids.indexOf(id);
        if (index < 0) {
            throw PoolBase.unknownExpert("an edge", id);
        }
        return index;
    }
}
