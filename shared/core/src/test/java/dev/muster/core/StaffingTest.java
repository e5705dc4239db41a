package dev.muster.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Staffing requests as a user of the library makes them. The people are made up. */
class StaffingTest {
    private static final Options COVERAGE =
            Options.builder().goal(Goal.COVERAGE).build();
    private static final Pool POOL = Pool.of(
            expert("ana", 650, "PT", "java", "sql"),
            expert("bo", 480, "SE", "react"),
            expert("cy", 520, "DE", "java"),
            expert("dee", 450, "UK", "figma"));

    @Test
    void dayRatesGiveNobodyAndANoteUntilTheGoalIsCoverage() {
        Task task = Task.of("t", "java", "figma");

        assertThat(match(task, Options.DEFAULTS).report().note()).contains("empty", "--goal coverage");
        assertThat(match(task, Options.builder().lambda(60).build()).report().note())
                .isNull();
        assertThat(match(Task.of("t", "cobol"), Options.DEFAULTS).report().note())
                .isNull();
        Result result = match(task, COVERAGE);
        assertThat(result.team().members()).containsExactly("cy", "dee");
        assertThat(List.of(result.team().value(), result.bound(), result.team().cost()))
                .containsExactly(2.0, 2.0, 970.0);
    }

    @Test
    void aPoolWithNoFeesGetsTheFewestMembersAndAPartlyPricedOneIsRefused() {
        Expert[] unpriced = {
            Expert.builder("a", List.of("x")).build(),
            Expert.builder("b", List.of("y")).build(),
            Expert.builder("both", List.of("x", "y")).build()
        };
        Task task = Task.of("t", "x", "y");

        assertThat(Matcher.exact()
                        .match(Pool.of(unpriced), task, COVERAGE)
                        .team()
                        .members())
                .containsExactly("both");
        assertThatThrownBy(() -> Matcher.exact().match(Pool.of(unpriced[0], Expert.of("c", 1, "y")), task, COVERAGE))
                .hasMessageContaining("\"a\" has none");
    }

    @Test
    void anOpenSeatAndAMissingSkillGetTheirFunnels() {
        Task task = Task.builder("t", List.of("figma"))
                .roles(List.of(new Role("backend", Profile.of("java"), 2, true, 1)))
                .where(Map.of("country", Filter.anyOf("PT", "SE")))
                .build();

        Result result = match(task, COVERAGE.toBuilder().explain(true).build());

        assertThat(result.team().seats()).containsExactly(new Team.Seat("backend", "ana"));
        assertThat(result.team().openSeats()).isEqualTo(Map.of("backend", 1));
        assertThat(result.explanation().members().get(0).role()).isEqualTo("backend");
        assertThat(result.explanation().roles().get(0).funnel().text())
                .isEqualTo("2 have java, 1 of those where country is PT or SE, and 2 are needed");
        assertThat(result.explanation().missing().get(0).funnel().text())
                .isEqualTo("1 has figma, 0 of those where country is PT or SE, and 1 is needed");
    }

    @Test
    void aSkillThatNobodyHasGetsItsLikeliestSpelling() {
        Result result =
                match(Task.of("t", "figmma"), COVERAGE.toBuilder().explain(true).build());

        assertThat(result.explanation().missing().get(0).didYouMean()).containsExactly("figma");
        assertThat(result.report().note()).contains("--alias");
        assertThat(match(java().required(List.of("figmma")).build(), COVERAGE).reason())
                .contains("did you mean \"figma\"?");
    }

    @Test
    void aSkillNamedTwicePointsToRoles() {
        assertThat(match(Task.of("t", "Java", "java"), COVERAGE).report().note())
                .contains("\"Java\" is named twice", "roles");
    }

    @ParameterizedTest
    @CsvSource({
        "100000, 99000.1, 999.9",
        "1e7, 9999999.99, 0.01",
        "1e9, 999999000.1, 999.9",
        "0.0003, 0.00029, 0.00001",
        "1e6, 0.123456, 999999.876544"
    })
    void amountsHaveNoBinaryNoise(double lambda, double fee, double value) {
        assertThat(Matcher.exact()
                        .match(
                                Pool.of(Expert.of("a", fee, "x")),
                                Task.of("t", "x"),
                                Options.builder().lambda(lambda).build())
                        .team()
                        .value())
                .isEqualTo(value);
    }

    @Test
    void badInputNamesItsField() {
        Role role = Role.of("dev", 1, Profile.of("java"));
        Map<String, Runnable> mistakes = new LinkedHashMap<>();
        mistakes.put(
                "\"country\"",
                () -> match(java().where(Map.of("contry", Filter.anyOf("PT"))).build(), COVERAGE));
        mistakes.put(
                "country",
                () -> Problem.check(
                        POOL,
                        java().prefer(List.of(
                                        new Preference(Profile.ANYONE.withFilter("country", Filter.atLeast(1)), 1)))
                                .build(),
                        COVERAGE));
        mistakes.put(
                "spread",
                () -> match(java().rules(List.of(new Rule.Spread("country", 1))).build(), COVERAGE));
        mistakes.put("count", () -> Role.of("dev", 0, Profile.ANYONE));
        mistakes.put("levels", () -> java().levels(Map.of("java", 0.0)).build());
        mistakes.put("\"dev\" twice", () -> java().roles(List.of(role, role)).build());
        mistakes.put("min 3 above max 2", () -> new Rule.Count(Profile.ANYONE, 3, 2));
        mistakes.put("lambda", () -> COVERAGE.toBuilder().lambda(50).build());
        mistakes.put(
                "1001 seats",
                () -> java().roles(List.of(Role.of("crowd", 1001, Profile.ANYONE)))
                        .build());
        mistakes.put(
                "at least one skill",
                () -> Task.builder("t", List.of())
                        .rules(List.of(Rule.atMost(1, Profile.ANYONE)))
                        .build());
        mistakes.put(
                "greedy cannot express roles",
                () -> Problem.of(
                        POOL,
                        java().roles(List.of(role)).build(),
                        Options.builder().solver(SolverName.GREEDY).build()));
        mistakes.put(
                "gnn cannot express goal",
                () -> COVERAGE.toBuilder().solver(SolverName.GNN).build());

        mistakes.forEach((named, mistake) -> assertThatThrownBy(mistake::run)
                .as(named)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(named));
    }

    private static Task.Builder java() {
        return Task.builder("t", List.of("java"));
    }

    private static Result match(Task task, Options options) {
        return Matcher.exact().match(POOL, task, options);
    }

    private static Expert expert(String id, double rate, String country, String... skills) {
        return Expert.builder(id, List.of(skills))
                .cost(rate)
                .attributes(Map.of("country", country))
                .build();
    }
}
