package dev.muster.bench.plain;

import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Who fits a profile, by its definition and the pool's index of skills alone. Experts are pool indices. */
final class Fitting implements IntPredicate {
    private final Pool pool;
    private final Profile profile;
    private final IntPredicate[] parts;

    Fitting(Pool pool, Profile profile) {
        this.pool = pool;
        this.profile = profile;
        List<IntPredicate> tests = new ArrayList<>();
        for (String name : profile.skills()) {
            int skill = number(name);
            double least = profile.levels().getOrDefault(name, Double.MIN_VALUE);
            tests.add(expert -> skill >= 0 && pool.level(expert, skill) >= least);
        }
        profile.where().forEach((name, filter) -> tests.add(pool.attributes().matching(name, filter)));
        List<String> ids = profile.ids();
        if (ids != null) {
            Set<Integer> named = ids.stream().map(pool::indexOf).collect(Collectors.toSet());
            tests.add(named::contains);
        }
        parts = tests.toArray(IntPredicate[]::new);
    }

    @Override
    public boolean test(int expert) {
        for (IntPredicate part : parts) {
            if (!part.test(expert)) {
                return false;
            }
        }
        return true;
    }

    IntStream experts() {
        if (profile.skills().isEmpty()) {
            return pool.indices().filter(this);
        }
        Holders holders = pool.holders(number(profile.skills().get(0)));
        return IntStream.range(0, holders.size()).map(holders::expert).filter(this);
    }

    private int number(String skill) {
        return pool.skillNumber(Skills.key(skill));
    }
}
