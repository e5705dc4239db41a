package dev.muster.core.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Team;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Lagrangian;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.ExactContract;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BoundsTest {
    @ParameterizedTest
    @EnumSource
    void aHeadStartsBoundHoldsAndItsCoreKeepsABestTeam(Objective objective) {
        int tight = 0;
        for (int seed = 0; seed < 200; seed++) {
            Problem problem = seed % 4 == 0
                    ? RandomStaffing.problem(seed, objective, Goal.VALUE)
                    : RandomProblems.problem(seed, objective, seed % 2 == 1);
            Team best = BruteForce.best(problem).orElse(null);
            if (best == null) {
                continue;
            }
            Instance instance = Presolve.relevant(problem);
            Leaderboard board = new Leaderboard(instance, 1, Control.within(60_000));

            int[] useful = HeadStart.give(board, Control.within(60_000));

            double bound = instance.idealValue() - board.knownBound();
            assertThat(bound).as("seed %d", seed).isGreaterThan(best.value() - 1e-7);
            assertThat(Arrays.stream(useful).boxed().toList())
                    .as("seed %d", seed)
                    .containsAll(Arrays.stream(instance.candidatesOf(best.members().stream()
                                    .mapToInt(problem.pool()::indexOf)
                                    .toArray()))
                            .boxed()
                            .toList());
            tight += bound < best.value() + 1e-7 ? 1 : 0;
        }
        assertThat(tight).isGreaterThan(30);
    }

    @Test
    void theLagrangianBoundIsCloseToTheRelaxations() {
        for (int seed = 0; seed < 20; seed++) {
            RandomProblems source = new RandomProblems(4L * seed);
            Pool pool = source.pool(120, 60);
            Instance instance =
                    Presolve.relevant(Problem.of(pool, source.task("t", pool, 60, false), Options.DEFAULTS));
            DualSimplex relaxation = new Relaxation(instance).simplex();
            relaxation.solve(Double.MAX_VALUE, 100_000, Control.within(60_000));
            TeamState first = new TeamState(instance);
            first.reset(DeepSearch.firstTeam(instance, Control.within(60_000)));

            double bound = new Lagrangian(instance).climb(first.loss(), Long.MAX_VALUE, Control.within(60_000));

            assertThat(bound).as("seed %d", seed).isBetween(0.98 * relaxation.bound - 1e-6, relaxation.bound + 1e-3);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theTiersAfterAHeadStartAgreeWithBruteForce(Objective objective) {
        ExactContract.check(new ExactSolver(new TieredProver(null, 0)), objective, 100);
        ExactContract.checkStaffing(new ExactSolver(new TieredProver(null, 0)), objective, 60);
    }
}
