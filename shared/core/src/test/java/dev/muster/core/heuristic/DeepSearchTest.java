package dev.muster.core.heuristic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeepSearchTest {
    @ParameterizedTest
    @EnumSource
    void eachMethodReachesTheOptimumOfSmallProblemsFromAnEmptyTeam(Objective objective) {
        for (int seed = 0; seed < 150; seed++) {
            Problem problem = seed % 3 == 0
                    ? RandomStaffing.problem(seed, objective, Goal.VALUE)
                    : RandomProblems.problem(seed, objective, seed % 3 == 1);
            Instance instance = Presolve.relevant(problem);
            TeamState team = new TeamState(instance);
            double[] best = {team.isFeasible() && !instance.isHopeless() ? team.value() : Double.NEGATIVE_INFINITY};

            DeepSearch.run(instance, new int[0], seed, 2_000_000, Control.within(60_000), found -> {
                team.reset(found);
                team.checkConsistency();
                assertThat(team.isFeasible()).isTrue();
                best[0] = Math.max(best[0], team.value());
            });

            assertThat(best[0])
                    .as("seed %d", seed)
                    .isCloseTo(
                            BruteForce.best(problem).map(Team::value).orElse(Double.NEGATIVE_INFINITY), within(1e-7));
        }
    }

    /** People by desks, where each person and each desk is a required skill, so that no single swap keeps a team feasible. */
    @Test
    void twoAreExchangedAtOnceWhereEveryMemberIsNeeded() {
        int size = 6;
        SplittableRandom random = new SplittableRandom(1);
        PoolBuilder builder = Pool.builder().defaultPairCost(1000);
        IntStream.range(0, size * size)
                .forEach(at -> builder.add(Expert.of("e" + at, 0, "person" + at / size, "desk" + at % size)));
        for (int a = 0; a < size * size; a++) {
            for (int b = 0; b < a; b++) {
                builder.add(new Edge("e" + a, "e" + b, random.nextInt(100)));
            }
        }
        Pool pool = builder.build();
        List<String> skills =
                IntStream.range(0, pool.skillLimit()).mapToObj(pool::skillName).toList();
        Problem problem = Problem.of(
                pool,
                Task.builder("t", skills).required(skills).maxSize(size).build(),
                Options.builder().objective(Objective.GRAPH_COST).build());
        Instance instance = Presolve.relevant(problem);
        List<int[]> found = new ArrayList<>();

        DeepSearch.run(
                instance,
                DeepSearch.firstTeam(instance, Control.within(60_000)),
                0,
                500_000,
                Control.within(60_000),
                found::add);

        assertThat(found).hasSizeGreaterThan(1);
        assertThat(Scorer.score(problem, instance.team(found.get(found.size() - 1)))
                        .value())
                .isEqualTo(Matcher.exact()
                        .match(problem, Control.within(60_000))
                        .team()
                        .value());
    }
}
