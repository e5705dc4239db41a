package dev.muster.core.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.ExactContract;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExactSolverTest {
    private static final ExactSolver BIT_SETS =
            new ExactSolver((board, control) -> BitSetSearch.run(board, control, Long.MAX_VALUE));
    private static final ExactSolver RELAXATION =
            new ExactSolver((board, control) -> CoverSearch.run(board, control, Long.MAX_VALUE));

    @ParameterizedTest
    @EnumSource
    void bitSetSearchAgreesWithBruteForce(Objective objective) {
        ExactContract.check(BIT_SETS, objective, 400);
    }

    @ParameterizedTest
    @EnumSource
    void searchOnTheRelaxationAgreesWithBruteForce(Objective objective) {
        ExactContract.check(RELAXATION, objective, objective.needsPairCosts() ? 100 : 400);
        ExactContract.checkStaffing(RELAXATION, objective, Integer.getInteger("seeds", 150));
    }

    @ParameterizedTest
    @EnumSource
    void theTiersTogetherAgreeWithBruteForce(Objective objective) {
        ExactContract.check(new ExactSolver(new ProverWithLocalSearch(new TieredProver(null))), objective, 100);
        ExactContract.checkStaffing(new ExactSolver(), objective, Integer.getInteger("seeds", 300));
    }

    @ParameterizedTest
    @EnumSource(names = {"MAX_K_COVER", "LINEAR_COST"})
    void bothSearchesAgreeWhereBruteForceCannotGo(Objective objective) {
        for (int seed = 0; seed < 150; seed++) {
            RandomProblems source = new RandomProblems(seed);
            Pool pool = source.pool(45, 22);
            Task task = source.task("t", pool, 22, seed % 2 == 1).toBuilder()
                    .include(List.of())
                    .build();
            Problem problem = Problem.of(pool, task, source.options(objective, 22));
            Answer expected = BIT_SETS.solve(problem, Control.within(60_000));
            Answer actual = RELAXATION.solve(problem, Control.within(60_000));
            assertThat(actual.proven()).isTrue();
            assertThat(actual.bound()).as("seed %d", seed).isCloseTo(expected.bound(), within(1e-8));
        }
    }

    /** Dominance and stand-ins bite only among many who are alike, so this compares with a search that keeps them all. */
    @ParameterizedTest
    @EnumSource(names = {"MAX_K_COVER", "LINEAR_COST"})
    void presolveKeepsABestTeamOfALargerPool(Objective objective) {
        int dropped = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 300); seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            Pool pool = source.pool(40);
            Problem problem = Problem.of(
                    pool,
                    source.task("t", pool).toBuilder().include(List.of()).build(),
                    source.options(objective, seed % 2 == 0 ? Goal.VALUE : Goal.COVERAGE));
            Instance everyone = Presolve.relevant(problem);
            dropped += everyone.candidateCount()
                    - Presolve.forProof(problem, Control.within(60_000)).candidateCount();

            Answer expected = new ExactSolver().best(everyone, Control.within(60_000));
            Answer actual = new ExactSolver().solve(problem, Control.within(60_000));

            assertThat(actual.proven() && expected.proven()).isTrue();
            assertThat(actual.bound()).as("seed %d", seed).isCloseTo(expected.bound(), within(1e-6));
        }
        assertThat(dropped).isGreaterThan(3000);
    }

    @ParameterizedTest
    @EnumSource
    void aSearchThatIsCutShortKeepsATrueBound(Objective objective) {
        int unproven = 0;
        for (int seed = 0; seed < 200; seed++) {
            long work = seed % 40;
            boolean relaxed = !objective.needsPairCosts() && seed % 3 == 0;
            ExactSolver solver = new ExactSolver((board, control) ->
                    relaxed ? CoverSearch.run(board, control, work) : BitSetSearch.run(board, control, work));
            Problem problem = RandomProblems.problem(seed, objective, false);
            Answer answer = solver.solve(problem, Control.within(60_000));
            unproven += answer.proven() ? 0 : 1;
            assertThat(Scorer.isFeasible(problem, answer.team())).isTrue();
            assertThat(answer.bound())
                    .as("seed %d", seed)
                    .isGreaterThan(BruteForce.best(problem).orElseThrow().value() - 1e-8);
        }
        assertThat(unproven).isPositive();
    }

    @Test
    void tiesGoToMoreCoverageAndThenToFewerMembers() {
        Pool pool = Pool.of(
                Expert.of("a", 10, "x"),
                Expert.of("b", 10, "y"),
                Expert.of("both", 20, "x", "y"),
                Expert.of("even", 50, "z"));

        assertThat(Matcher.exact()
                        .match(pool, Task.of("t", "x", "y", "z"), Options.DEFAULTS)
                        .team()
                        .members())
                .containsExactly("both", "even");
    }

    @Test
    void smallFeesStillCountBesideAHugeLambda() {
        Pool pool = Pool.of(Expert.of("both", 0.31, "x", "y"), Expert.of("a", 0.1, "x"), Expert.of("b", 0.2, "y"));
        Options options = Options.builder().lambda(1e18).build();

        assertThat(Matcher.exact()
                        .match(pool, Task.of("t", "x", "y"), options)
                        .team()
                        .cost())
                .isEqualTo(0.3);
    }

    @Test
    void decimalFeesThatAddUpToTheBudgetFitIt() {
        Pool pool = Pool.of(Expert.of("a", 0.1, "x"), Expert.of("b", 0.2, "y"));
        Task task = Task.builder("t", List.of("x", "y")).budget(0.3).build();

        assertThat(Matcher.exact().match(pool, task, Options.DEFAULTS).team().value())
                .isEqualTo(99.7);
    }
}
