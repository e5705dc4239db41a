package dev.muster.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.Explanation.Member;
import dev.muster.core.Explanation.MissingSkill;
import dev.muster.core.explain.Explainer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatcherTest {
    private static final Pool POOL = Pool.of(
            Expert.of("a", 30, "java", "sql"),
            Expert.of("b", 20, "sql", "kafka"),
            Expert.of("c", 90, "rust"),
            Expert.of("d", 70, "rust"),
            Expert.of("e", 5, "go"));

    @Test
    void explainsEachMemberAndEachMissingSkill() {
        Task task = Task.builder("t", List.of("java", "sql", "kafka", "rust", "go", "cobol"))
                .budget(100.0)
                .exclude(List.of("e", "gone"))
                .build();
        Explanation explanation = Matcher.exact()
                .match(POOL, task, Options.builder().explain(true).build())
                .explanation();

        assertThat(explanation.members())
                .containsExactly(
                        new Member("a", List.of("java", "sql"), List.of("java"), 30, 20),
                        new Member("b", List.of("sql", "kafka"), List.of("kafka"), 20, 30));
        assertThat(explanation.missing())
                .containsExactly(
                        new MissingSkill("rust", 2, "d", 70.0, -20.0, List.of("budget")),
                        new MissingSkill("go", 1, null, null, null, List.of()),
                        new MissingSkill("cobol", 0, null, null, null, List.of()));
    }

    @Test
    void replacesOneMemberByIncludingTheRest() {
        Task task = Task.builder("t", List.of("java", "rust"))
                .weights(Map.of("Rust", 2.0))
                .include(List.of("a"))
                .exclude(List.of("d"))
                .build();

        assertThat(Matcher.exact().match(POOL, task, Options.DEFAULTS).team().members())
                .containsExactly("a", "c");
    }

    @Test
    void refusesBadConstraintsByName() {
        assertThatThrownBy(() -> Problem.of(POOL, task().include(List.of("z")).build(), Options.DEFAULTS))
                .hasMessageContaining("include names expert \"z\"");
        assertThatThrownBy(
                        () -> task().include(List.of("a")).exclude(List.of("a")).build())
                .hasMessageContaining("\"a\" is in both");
        assertThatThrownBy(() -> task().budget(-1.0).build())
                .hasMessageContaining("budget must be finite and not negative");
        assertThatThrownBy(() -> task().weights(Map.of("go", 1.0)).build())
                .hasMessageContaining("weights names \"go\"");
    }

    @Test
    void refusesWhatASolverCannotExpress() {
        assertThatThrownBy(() -> Options.builder()
                        .solver(SolverName.ANNEAL)
                        .objective(Objective.DIAMETER_COST)
                        .build())
                .hasMessageContaining("anneal cannot express the objective diameter-cost");
        assertThatThrownBy(
                        () -> Options.builder().objective(Objective.MAX_K_COVER).build())
                .hasMessageContaining("needs k");
    }

    @Test
    void aClaimedProofOfATeamThatBreaksAConstraintIsNotBelieved() {
        Problem problem = Problem.of(POOL, task().maxSize(1).build(), Options.DEFAULTS);
        Result result = Matcher.finish(problem, Answer.of(new int[] {0, 1}, true, 100), Control.within(1000));

        assertThat(result.team().members()).containsExactly("a");
        assertThat(result.optimal()).isFalse();
    }

    private static Task.Builder task() {
        return Task.builder("t", List.of("java"));
    }

    @Test
    void aLongExplanationEndsWithTheTimeLimitAndSaysSo() {
        PoolBuilder builder = Pool.builder().jaccardScale(100);
        IntStream.range(0, 30_000).forEach(expert -> builder.add(Expert.of("e" + expert, 1, "s" + expert % 3)));
        Problem problem = Problem.of(
                builder.build(),
                Task.of("t", "s0", "s1", "s2"),
                Options.builder().objective(Objective.GRAPH_COST).explain(true).build());

        Explanation late = Explainer.explain(problem, new int[] {0}, Control.within(0));
        Explanation timely = Explainer.explain(problem, new int[] {0}, Control.within(600_000));

        assertThat(List.of(late.cutShort(), timely.cutShort())).containsExactly(true, false);
        assertThat(timely.missing()).hasSize(2).containsAll(late.missing());
        assertThat(late.members()).isEqualTo(timely.members());
    }
}
