package dev.muster.core.testing;

import dev.muster.core.Expert;
import dev.muster.core.Filter;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Preference;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded problems with a random mix of every field, on few skills and values, so that experts are often alike. */
public final class RandomStaffing {
    private static final List<String> COUNTRIES = List.of("pt", "de", "se");
    private static final List<String> LANGUAGES = List.of("en", "fr", "pt");

    private final SplittableRandom random;
    private final RandomProblems plain;
    private final int skills;

    public RandomStaffing(long seed) {
        random = new SplittableRandom(~seed);
        plain = new RandomProblems(seed);
        skills = random.nextInt(1, 6);
    }

    public static Problem problem(long seed, Objective objective, Goal goal) {
        RandomStaffing source = new RandomStaffing(seed);
        Pool pool = source.pool(source.random.nextInt(3, 11));
        return Problem.of(pool, source.task("t" + seed, pool), source.options(objective, goal));
    }

    /** The first expert has every attribute, as a filter may only name one that someone has. */
    public Pool pool(int size) {
        Pool bare = plain.pool(size, skills);
        List<Expert> experts = new ArrayList<>();
        bare.experts().forEach(expert -> {
            Map<String, Double> levels = new LinkedHashMap<>();
            IntStream.range(0, skills)
                    .filter(unused -> chance(0.3))
                    .forEach(skill -> levels.put("s" + skill, random.nextInt(1, 7) / 2.0));
            Map<String, Object> attributes = new TreeMap<>(Map.of(
                    "country",
                    one(COUNTRIES),
                    "rating",
                    4 + random.nextInt(4) / 10.0,
                    "languages",
                    Stream.of(one(LANGUAGES), one(LANGUAGES)).distinct().toList(),
                    "cleared",
                    chance(0.7)));
            attributes.keySet().removeIf(unused -> !experts.isEmpty() && chance(0.1));
            experts.add(expert.toBuilder().levels(levels).attributes(attributes).build());
        });
        Pool patched = bare.patched(new Patch(experts, List.of(), List.of(), List.of()));
        return chance(0.5) ? patched : patched.folded();
    }

    public Task task(String id, Pool pool) {
        Task base = plain.task(id, pool, skills, chance(0.4));
        List<Role> roles = new ArrayList<>();
        for (int role = chance(0.3) ? 0 : random.nextInt(1, 4); role > 0; role--) {
            roles.add(new Role(
                    "r" + role,
                    profile(pool),
                    one(List.of(1, 1, 2, 3)),
                    chance(0.5),
                    one(List.of(1.0, 1.0, 0.0, 0.5, 3.0, 1.0 / 3))));
        }
        List<Rule> rules = Stream.generate(() -> rule(pool))
                .limit(one(List.of(0, 0, 1, 1, 2, 3)))
                .toList();
        List<Preference> prefer = Stream.generate(
                        () -> new Preference(profile(pool), one(List.of(5.0, 25.0, 0.1, 70.0))))
                .limit(one(List.of(0, 0, 1, 2)))
                .toList();
        Task.Builder task = base.toBuilder()
                .roles(roles)
                .rules(rules)
                .prefer(prefer)
                .where(where(0.25))
                .effort(chance(0.25) ? one(List.of(0.5, 2.0, 1.1)) : null)
                .optional(chance(0.5));
        boolean standsAlone = !roles.isEmpty()
                || rules.stream().anyMatch(rule -> rule instanceof Rule.Count count && count.least() > 0);
        if (standsAlone && chance(0.3)) {
            return task.skills(List.of()).required(List.of()).weights(Map.of()).build();
        }
        return task.levels(chance(0.4) ? Map.of(one(base.skills()), level()) : Map.of())
                .build();
    }

    public Options options(Objective objective, Goal goal) {
        Options.Builder options = goal == Goal.VALUE
                ? plain.options(objective, skills).toBuilder()
                : Options.builder().objective(objective).goal(goal).timeLimitMs(60_000);
        return options.k(random.nextInt(1, 7)).build();
    }

    private Rule rule(Pool pool) {
        return switch (random.nextInt(7)) {
            case 0 -> new Rule.Same(one(List.of("country", "languages", "cleared")));
            case 1 -> new Rule.Spread("rating", random.nextInt(3) / 10.0);
            case 2, 3 -> Rule.atMost(random.nextInt(3), profile(pool));
            case 4 -> new Rule.Count(profile(pool), 1, random.nextInt(1, 3));
            default -> Rule.atLeast(random.nextInt(1, 4), profile(pool));
        };
    }

    private Profile profile(Pool pool) {
        List<String> wanted = Stream.generate(() -> "s" + random.nextInt(skills))
                .limit(one(List.of(0, 1, 1, 1, 2)))
                .toList();
        List<String> ids = chance(0.15)
                ? pool.experts().map(Expert::id).filter(unused -> chance(0.5)).toList()
                : null;
        return new Profile(
                wanted, !wanted.isEmpty() && chance(0.3) ? Map.of(wanted.get(0), level()) : Map.of(), where(0.3), ids);
    }

    private Map<String, Filter> where(double likelihood) {
        Map<String, Filter> where = new LinkedHashMap<>();
        while (chance(likelihood)) {
            Map.Entry<String, Filter> test = one(List.of(
                    Map.entry("country", Filter.anyOf(one(COUNTRIES), one(COUNTRIES))),
                    Map.entry("languages", Filter.anyOf(one(LANGUAGES))),
                    Map.entry("cleared", Filter.anyOf(true)),
                    Map.entry("rating", Filter.atLeast(4.1)),
                    Map.<String, Filter>entry("rating", new Filter.Range(4.0, 4.2))));
            where.put(test.getKey(), chance(0.2) ? new Filter.Not(test.getValue()) : test.getValue());
        }
        return where;
    }

    private double level() {
        return random.nextInt(2, 6) / 2.0;
    }

    private boolean chance(double likelihood) {
        return random.nextDouble() < likelihood;
    }

    private <T> T one(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
