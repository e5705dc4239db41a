package dev.muster.coordinator.http.routes;

import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.numbers.Ranking;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Skills;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Need;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds experts and skills in a pool by scanning its compact arrays, so that searching needs no index of its own. */
final class PoolSearch {
    /** @param scarcityPrice the sum of its holders' prices */
    record Skill(String name, int holders, @Nullable Double scarcityPrice) {}

    record Member(Expert expert, @Nullable Double price) {}

    /** The prices to show, and whether to list the dearest first. */
    record Priced(Prices prices, boolean sorts) {}

    private PoolSearch() {}

    /**
     * Experts in the pool's order, or by price.
     *
     * @param text part of their id or of one of their skills; empty for anyone
     * @param profile they fit it
     */
    static Page<Member> experts(
            Pool pool, String text, Profile profile, @Nullable Priced priced, int offset, int limit) {
        BitSet found = new BitSet(pool.indexLimit());
        for (int expert : Need.of(pool, profile).experts(Double.POSITIVE_INFINITY)) {
            found.set(expert);
        }
        String key = Skills.key(text);
        if (!key.isEmpty()) {
            BitSet bySkill = holders(pool, skillsContaining(pool, key));
            for (int expert = found.nextSetBit(0); expert >= 0; expert = found.nextSetBit(expert + 1)) {
                if (!bySkill.get(expert) && !Skills.key(pool.id(expert)).contains(key)) {
                    found.clear(expert);
                }
            }
        }
        IntStream listed = found.stream();
        if (priced != null && priced.sorts()) {
            int[] experts = listed.toArray();
            double[] ranks = Arrays.stream(experts)
                    .mapToDouble(expert -> -priced.prices().of(expert))
                    .toArray();
            listed = Arrays.stream(Ranking.ascending(ranks, ranks.length)).map(at -> experts[at]);
        }
        return new Page<>(
                found.cardinality(),
                listed.skip(offset)
                        .limit(limit)
                        .mapToObj(expert -> new Member(
                                pool.expert(expert),
                                priced == null
                                        ? null
                                        : Amounts.estimate(priced.prices().of(expert))))
                        .toList());
    }

    /** Skills that someone has and that contain the text: an equal one, then those that start with it, most held first; or by price. */
    static Page<Skill> skills(Pool pool, String text, @Nullable Priced priced, int offset, int limit) {
        String key = Skills.key(text);
        int[] found = skillsContaining(pool, key)
                .filter(skill -> pool.holders(skill).size() > 0)
                .toArray();
        double[] ranks = new double[found.length];
        for (int at = 0; at < found.length; at++) {
            String name = Skills.key(pool.skillName(found[at]));
            int closeness = name.equals(key) ? 0 : name.startsWith(key) ? 1 : 2;
            ranks[at] = priced != null && priced.sorts()
                    ? -priceOfHolders(pool, found[at], priced.prices())
                    : closeness * (pool.size() + 1.0) - pool.holders(found[at]).size();
        }
        return new Page<>(
                found.length,
                Arrays.stream(Ranking.ascending(ranks, found.length))
                        .skip(offset)
                        .limit(limit)
                        .mapToObj(at -> new Skill(
                                pool.skillName(found[at]),
                                pool.holders(found[at]).size(),
                                priced == null ? null : priceOfHolders(pool, found[at], priced.prices())))
                        .toList());
    }

    private static double priceOfHolders(Pool pool, int skill, Prices prices) {
        Holders holders = pool.holders(skill);
        return Amounts.estimate(IntStream.range(0, holders.size())
                .mapToDouble(rank -> prices.of(holders.expert(rank)))
                .sum());
    }

    private static IntStream skillsContaining(Pool pool, String key) {
        return IntStream.range(0, pool.skillLimit())
                .filter(skill -> Skills.key(pool.skillName(skill)).contains(key));
    }

    private static BitSet holders(Pool pool, IntStream skills) {
        BitSet experts = new BitSet(pool.indexLimit());
        skills.forEach(skill -> {
            Holders holders = pool.holders(skill);
            for (int rank = 0; rank < holders.size(); rank++) {
                experts.set(holders.expert(rank));
            }
        });
        return experts;
    }
}
