package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Vocabulary;
import dev.muster.core.numbers.Ranking;
import java.util.Arrays;

/**
 * A pool as it was built, in flat arrays: about 44 bytes an expert, 16 for each skill that they have, and 24 an edge.
 *
 * @param fees NaN where an expert has none
 * @param listed the skills as the experts list them
 * @param skills the skills that those mean under the vocabulary. With none, it is {@code listed} itself
 * @param signatures by expert: bit s mod 64 for each of their skills s
 * @param neighbours laid out by {@code edgeStarts} as skills are, with each edge stored from both ends
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PoolBase(
        IdTable ids,
        double[] fees,
        int[] capacities,
        Vocabulary vocabulary,
        Synonyms synonyms,
        SkillRows listed,
        SkillRows skills,
        long[] signatures,
        Holders[] holders,
        Attributes attributes,
        Absences absences,
        int[] edgeStarts,
        int[] neighbours,
        double[] edgeCosts) {

    public static long signature(int[] skills, int from, int to) {
        long signature = 0;
        for (int at = from; at < to; at++) {
            signature |= 1L << skills[at];
        }
        return signature;
    }

    int size() {
        return ids.size();
    }

    public int[] skillsOf(int expert) {
        return skills.numbersOf(expert);
    }

    public boolean has(int expert, int skill) {
        return place(expert, skill) >= 0;
    }

    public double level(int expert, int skill) {
        int at = place(expert, skill);
        return at < 0 ? 0 : skills.levels().get(at);
    }

    Holders everyone() {
        double[] known = Arrays.stream(fees).map(PoolBase::feeOrZero).toArray();
        int[] experts = Ranking.ascending(known, known.length);
        return new Holders(
                experts,
                Arrays.stream(experts).mapToDouble(expert -> known[expert]).toArray(),
                Levels.ONES);
    }

    /** Where the expert's skill is among all experts' skills, or a negative number. */
    private int place(int expert, int skill) {
        if (skill < 0 || (signatures[expert] & (1L << skill)) == 0) {
            return -1;
        }
        return Arrays.binarySearch(skills.numbers(), skills.starts()[expert], skills.starts()[expert + 1], skill);
    }

    Neighbours neighboursOf(int expert) {
        return expert + 1 < edgeStarts.length
                ? new Neighbours(neighbours, edgeCosts, edgeStarts[expert], edgeStarts[expert + 1])
                : Neighbours.NONE;
    }

    public String id(int expert) {
        return ids.id(expert);
    }

    public static double feeOrZero(double stored) {
        return Double.isNaN(stored) ? 0 : stored;
    }

    public static BadInputException unknownExpert(String where, String id) {
        return new BadInputException(
                "unknown-expert", where + " names expert " + quote(id) + ", who is not in the pool");
    }
}
