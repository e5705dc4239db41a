package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Vocabulary;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.numbers.Ranking;
import java.util.Arrays;

/** Lays experts and edges out in the arrays of a {@link PoolBase}, as they come. */
public final class BaseBuilder {
    private final IdTable ids = new IdTable();
    private final SkillRows.Builder listed = new SkillRows.Builder();
    private final Attributes attributes = new Attributes();
    private final Absences absences = new Absences();
    private final EdgeList edges = new EdgeList();
    private double[] fees = new double[16];
    private int[] capacities = new int[16];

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
        }
        Double fee = expert.cost();
        fees[index] = fee == null ? Double.NaN : fee + 0.0;
        capacities[index] = expert.capacity();
        listed.add(SkillSet.of(expert, listed.names::add));
        attributes.append(index, expert.attributes());
        absences.append(index, Absences.merged(expert.away()));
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
    public PoolBase build(Vocabulary vocabulary) {
        int size = ids.size();
        ids.trim();
        attributes.trim();
        absences.trim();
        fees = Arrays.copyOf(fees, size);
        Synonyms synonyms = Synonyms.of(vocabulary);
        SkillRows own = listed.build();
        SkillRows skills = vocabulary.isEmpty() ? own : own.meant(synonyms);
        int[] edgeStarts = new int[edges.size() == 0 ? 0 : size + 1];
        int[] neighbours = new int[edges.size() * 2];
        double[] edgeCosts = new double[neighbours.length];
        edges.layOut(edgeStarts, neighbours, edgeCosts);
        return new PoolBase(
                ids,
                fees,
                Arrays.copyOf(capacities, size),
                vocabulary,
                synonyms,
                own,
                skills,
                signatures(skills),
                holders(skills),
                attributes,
                absences,
                edgeStarts,
                neighbours,
                edgeCosts);
    }

    private long[] signatures(SkillRows rows) {
        long[] signatures = new long[ids.size()];
        Arrays.setAll(
                signatures,
                expert -> PoolBase.signature(rows.numbers(), rows.starts()[expert], rows.starts()[expert + 1]));
        return signatures;
    }

    private Holders[] holders(SkillRows rows) {
        int[] skills = rows.numbers();
        boolean hasLevels = !rows.levels().areAllOne();
        int[] counts = new int[rows.names().limit()];
        for (int skill : skills) {
            counts[skill]++;
        }
        int[][] experts = new int[counts.length][];
        double[][] holderFees = new double[counts.length][];
        Arrays.setAll(experts, skill -> new int[counts[skill]]);
        Arrays.setAll(holderFees, skill -> new double[counts[skill]]);
        double[][] holderLevels = new double[hasLevels ? counts.length : 0][];
        Arrays.setAll(holderLevels, skill -> new double[counts[skill]]);
        Arrays.fill(counts, 0);
        double[] known = Arrays.stream(fees).map(PoolBase::feeOrZero).toArray();
        for (int expert : Ranking.ascending(known, known.length)) {
            for (int at = rows.starts()[expert]; at < rows.starts()[expert + 1]; at++) {
                int skill = skills[at];
                experts[skill][counts[skill]] = expert;
                if (hasLevels) {
                    holderLevels[skill][counts[skill]] = rows.levels().get(at);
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
                        hasLevels ? Levels.of(holderLevels[skill], counts[skill]) : Levels.ONES));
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
