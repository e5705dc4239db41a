package dev.muster.core.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.ExactContract;
import dev.muster.core.testing.RandomProblems;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The second thread of {@code auto}, started at once and checked against brute force, which has no presolve. */
class ProverWithLocalSearchTest {
    @ParameterizedTest
    @EnumSource
    @Timeout(120)
    void itsTeamIsTheAnswerWhenTheProofDoesNotFinish(Objective objective) {
        int checked = 0;
        for (int seed = 0; seed < 60; seed++) {
            Problem problem = RandomProblems.problem(seed, objective, seed % 2 == 1);
            Team best = BruteForce.best(problem).orElse(null);
            if (best == null || best.members().size() == problem.included().length) {
                continue;
            }
            CountDownLatch found = new CountDownLatch(1);
            Control control = Control.within(60_000).listening((team, bound) -> {
                if (Scorer.score(problem, team).value() > best.value() - 1e-8) {
                    found.countDown();
                }
            });

            Answer answer = new ExactSolver(new ProverWithLocalSearch(idleUntil(found), 0)).solve(problem, control);

            Team team = Scorer.score(problem, answer.team());

            assertThat(team.value()).as("seed %d", seed).isCloseTo(best.value(), within(1e-8));
            assertThat(BruteForce.allows(problem, team.members())).isTrue();
            checked++;
        }
        assertThat(checked).isGreaterThan(20);
    }

    @ParameterizedTest
    @EnumSource
    void aProofBesideItAgreesWithBruteForce(Objective objective) {
        ExactContract.check(new ExactSolver(new ProverWithLocalSearch(new TieredProver(null), 0)), objective, 100);
    }

    @Test
    @Timeout(120)
    void aListenersExceptionOnAnotherThreadReachesTheCaller() {
        Problem problem = Problem.of(Pool.of(Expert.of("a", 1, "x")), Task.of("t", "x"), Options.DEFAULTS);
        Control control = Control.within(60_000).listening((team, bound) -> {
            throw new IllegalStateException("from the listener");
        });

        assertThatThrownBy(() -> new ExactSolver(new ProverWithLocalSearch(idleUntil(new CountDownLatch(1)), 0))
                        .solve(problem, control))
                .hasMessage("from the listener");
    }

    private static Prover idleUntil(CountDownLatch found) {
        return (board, control) -> {
            while (found.getCount() > 0 && !control.shouldStop()) {
                LockSupport.parkNanos(100_000);
            }
            return false;
        };
    }
}
