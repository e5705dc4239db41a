package dev.muster.bench.data;

import dev.muster.core.Expert;
import dev.muster.core.Filter;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Preference;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A made-up market's experts with levels and five attributes, and tasks that ask about them. All are drawn evenly. */
public record MadeUpStaffing(MadeUpMarket market) {
    private static final int COUNTRIES = 20;
    private static final int HIGHEST_LEVEL = 5;
    private static final List<String> SENIORITIES = List.of("junior", "middle", "senior");

    public PoolBuilder pool(int experts) {
        SplittableRandom random = new SplittableRandom(market.seed() + 1);
        PoolBuilder builder = Pool.builder();
        market.experts(experts).forEach(expert -> builder.add(described(expert, random)));
        return builder;
    }

    /** Tasks with three roles of one to three seats, each role with this many skills, in so many of the 20 countries. */
    public Stream<Task> threeRoles(int count, int skillsOfARole, int countries) {
        SplittableRandom random = new SplittableRandom(market.seed() + 2);
        return market.tasks(count, 3 * skillsOfARole, 3 * skillsOfARole)
                .map(plain -> Task.builder(plain.id(), List.of())
                        .roles(IntStream.range(0, 3)
                                .mapToObj(role -> Role.of(
                                        "r" + role,
                                        random.nextInt(1, 4),
                                        profile(
                                                plain.skills()
                                                        .subList(role * skillsOfARole, (role + 1) * skillsOfARole),
                                                random)))
                                .toList())
                        .where(inCountries(countries, random))
                        .build());
    }

    /** Gives a plain task a random mix of roles, levels, filters, rules, preferences and effort. */
    public Task mixed(Task plain) {
        SplittableRandom random =
                new SplittableRandom(market.seed() + plain.id().hashCode());
        List<String> skills = plain.skills();
        int seated = random.nextInt(Math.min(4, skills.size()));
        List<String> covered = skills.subList(seated, skills.size());
        List<Rule> rules = new ArrayList<>(List.of(
                Rule.atLeast(random.nextInt(1, 3), Profile.ANYONE.withFilter("seniority", Filter.anyOf("senior"))),
                Rule.atMost(1, Profile.ANYONE.withFilter("rating", new Filter.Not(Filter.atLeast(4)))),
                new Rule.Same(random.nextBoolean() ? "languages" : "seniority"),
                new Rule.Spread("utc", random.nextInt(2, 9))));
        rules.removeIf(rule -> random.nextInt(3) > 0);
        return plain.toBuilder()
                .skills(covered)
                .levels(profile(covered, random).levels())
                .roles(IntStream.range(0, seated)
                        .mapToObj(role -> new Role(
                                "r" + role,
                                profile(List.of(skills.get(role)), random),
                                random.nextInt(1, 3),
                                random.nextBoolean(),
                                random.nextInt(1, 4)))
                        .toList())
                .where(random.nextBoolean() ? inCountries(COUNTRIES / 2, random) : Map.of())
                .rules(rules)
                .prefer(
                        random.nextBoolean()
                                ? List.of(
                                        new Preference(Profile.ANYONE.withFilter("languages", Filter.anyOf("l0")), 10))
                                : List.of())
                .effort(random.nextBoolean() ? 0.5 : null)
                .build();
    }

    private static Expert described(Expert expert, SplittableRandom random) {
        Map<String, Double> levels = new HashMap<>();
        expert.skills().forEach(skill -> levels.put(skill, random.nextInt(HIGHEST_LEVEL) + 1.0));
        return expert.toBuilder()
                .levels(levels)
                .attributes(Map.of(
                        "country",
                        "c" + random.nextInt(COUNTRIES),
                        "utc",
                        (double) random.nextInt(-8, 10),
                        "rating",
                        random.nextInt(30, 51) / 10.0,
                        "seniority",
                        SENIORITIES.get(random.nextInt(SENIORITIES.size())),
                        "languages",
                        random.ints(2, 0, 8)
                                .distinct()
                                .mapToObj(language -> "l" + language)
                                .toList()))
                .build();
    }

    /** The first skill has a least level. */
    private static Profile profile(List<String> skills, SplittableRandom random) {
        return new Profile(skills, Map.of(skills.get(0), (double) random.nextInt(1, HIGHEST_LEVEL)), Map.of(), null);
    }

    private static Map<String, Filter> inCountries(int count, SplittableRandom random) {
        return Map.of(
                "country",
                Filter.anyOf(random.ints(0, COUNTRIES)
                        .distinct()
                        .limit(count)
                        .mapToObj(country -> "c" + country)
                        .toArray()));
    }
}
