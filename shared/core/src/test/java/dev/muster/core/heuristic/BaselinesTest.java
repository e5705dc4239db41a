package dev.muster.core.heuristic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Solver;
import dev.muster.core.Task;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BaselinesTest {
    private static final Task TASK = Task.of("t", "a", "b", "c", "d", "e");

    @Test
    void costScaledGreedyDoublesFeesAndTakesTheFirstOnATie() {
        Pool pool =
                Pool.of(expert("ana", 10, "a"), expert("bo", 10, "a"), expert("cy", 25, "b"), expert("di", 24, "c"));

        assertThat(team(new Greedy(), pool, Objective.LINEAR_COST)).containsExactly("ana", "di");
    }

    @Test
    void maxCoverGreedyTakesTheMostNewSkillsUpToK() {
        Pool pool = Pool.of(
                expert("ana", 1, "a", "b"),
                expert("bo", 1, "a", "b", "c"),
                expert("cy", 1, "c", "d"),
                expert("di", 1, "e"));

        assertThat(team(new Greedy(), pool, Objective.MAX_K_COVER)).containsExactly("bo", "cy");
    }

    @Test
    void graphGreedyTakesTheBestRatioWhileItPays() {
        Pool pool = Pool.builder()
                .add(expert("ana", 1, "a"))
                .add(expert("bo", 1, "a", "b", "c"))
                .add(expert("cy", 1, "d", "e"))
                .add(expert("di", 1, "d"))
                .add(new Edge("bo", "cy", 40))
                .add(new Edge("bo", "di", 10))
                .defaultPairCost(102)
                .build();

        assertThat(team(new Greedy(), pool, Objective.GRAPH_COST)).containsExactly("bo", "di");
    }

    @Test
    void topKRanksByJaccardSimilarityAndIgnoresCost() {
        Pool pool = Pool.of(
                expert("ana", 1, "a", "b", "c", "v", "w", "x", "y", "z"),
                expert("bo", 900, "a", "b"),
                expert("cy", 1, "e"));

        assertThat(team(new Greedy(), pool, Objective.LINEAR_COST)).containsExactly("ana", "cy");
        assertThat(team(new TopK(), pool, Objective.LINEAR_COST)).containsExactly("ana", "bo");
    }

    private static List<String> team(Solver solver, Pool pool, Objective objective) {
        Problem problem = Problem.of(
                pool, TASK, Options.builder().objective(objective).k(2).build());
        return Arrays.stream(solver.solve(problem, Control.within(60_000)).team())
                .mapToObj(pool::id)
                .toList();
    }

    private static Expert expert(String id, double fee, String... skills) {
        return new Expert(id, List.of(skills), fee, 1);
    }
}
