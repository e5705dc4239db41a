package dev.muster.core.heuristic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RepairTest {
    @ParameterizedTest
    @EnumSource
    void anyAnswerEndsFeasibleOrSaysThatItIsNot(Objective objective) {
        int feasible = 0;
        int repaired = 0;
        for (int seed = 0; seed < 200; seed++) {
            Problem drawn = RandomProblems.problem(seed, objective, true);
            Problem problem = Problem.of(
                    drawn.pool(),
                    drawn.task(),
                    drawn.options().toBuilder().solver(SolverName.GREEDY).build());
            Result result = Matcher.finish(problem, Answer.of(randomTeam(problem, seed)), Control.within(60_000));
            Optional<Team> best = BruteForce.best(problem);
            feasible += best.isPresent() ? 1 : 0;
            assertThat(result.optimal()).isFalse();
            if (result.status() == Status.DONE) {
                repaired++;
                assertThat(BruteForce.allows(problem, result.team().members()))
                        .as("seed %d", seed)
                        .isTrue();
            } else {
                assertThat(result.reason()).isNotBlank();
                assertThat(result.status() == Status.INFEASIBLE && best.isPresent())
                        .as("seed %d", seed)
                        .isFalse();
            }
        }
        assertThat(repaired).isGreaterThan(feasible * 95 / 100);
    }

    @ParameterizedTest
    @EnumSource
    void polishNeverHarmsAndMostlyReachesTheOptimum(Objective objective) {
        int optimal = 0;
        for (int seed = 0; seed < 100; seed++) {
            Problem problem = RandomProblems.problem(seed, objective, false);
            int[] start = Repair.repair(problem, randomTeam(problem, seed), Control.within(60_000));
            double value = Scorer.score(problem, Repair.polish(problem, start, Control.within(60_000)))
                    .value();
            assertThat(value)
                    .isGreaterThanOrEqualTo(Scorer.score(problem, start).value());
            optimal += value > BruteForce.best(problem).orElseThrow().value() - 1e-8 ? 1 : 0;
        }
        assertThat(optimal).isGreaterThan(90);
    }

    @Test
    void polishLeavesTheLocalOptimumOfAWideTask() {
        int better = 0;
        for (int seed = 0; seed < 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            PoolBuilder pool = Pool.builder();
            for (int expert = 0; expert < 420; expert++) {
                pool.add(Expert.of(
                        "e" + expert,
                        10,
                        random.ints(8, 0, 100).mapToObj(skill -> "s" + skill).toArray(String[]::new)));
            }
            Problem problem = Problem.of(
                    pool.build(),
                    Task.of(
                            "t",
                            IntStream.range(0, 100)
                                    .mapToObj(skill -> "s" + skill)
                                    .toArray(String[]::new)),
                    Options.DEFAULTS);
            Instance instance = Presolve.reduced(problem);
            TeamState descended = new LocalSearch(instance, new int[0]).descend(Control.within(60_000));

            int[] polished = Repair.polish(problem, instance.team(descended.members()), Control.within(60_000));

            better += Scorer.score(problem, polished).value() > descended.value() ? 1 : 0;
        }
        assertThat(better).isGreaterThan(5);
    }

    private static int[] randomTeam(Problem problem, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return problem.pool().indices().filter(unused -> random.nextBoolean()).toArray();
    }
}
