package dev.muster.worker.qubo.cpsat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Solver;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.proof.ExactSolver;
import dev.muster.core.proof.Prover;
import dev.muster.core.proof.TieredProver;
import dev.muster.core.testing.ExactContract;
import dev.muster.core.testing.RandomProblems;
import dev.muster.worker.qubo.QuboSolvers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

public class CpSatProverTest {
    private static final Solver CP_SAT = new ExactSolver(new CpSatProver());

    @ParameterizedTest
    @EnumSource
    void agreesWithBruteForce(Objective objective) {
        ExactContract.check(CP_SAT, objective, 80);
        ExactContract.checkStaffing(CP_SAT, objective, Integer.getInteger("seeds", 100));
    }

    @ParameterizedTest
    @EnumSource
    void aSearchThatHandsOverHalfwayAgreesWithBruteForce(Objective objective) {
        AtomicInteger handOvers = new AtomicInteger();
        Prover counted = (board, control) -> {
            handOvers.incrementAndGet();
            return new CpSatProver().prove(board, control);
        };

        ExactContract.check(new ExactSolver(new TieredProver(counted, 1e-7)), objective, 80);

        assertThat(handOvers.getAndSet(0)).isGreaterThan(10);
        ExactContract.checkStaffing(new ExactSolver(new TieredProver(counted, 1e-9)), objective, 60);
        assertThat(handOvers).hasValueGreaterThan(10);
    }

    @Test
    void costsThatRoundAwayDoNotMakeAFalseProof() {
        Pool pool = Pool.of(
                Expert.of("both", 0.31, "x", "y"),
                Expert.of("a", 0.1, "x"),
                Expert.of("b", 0.2, "y"),
                Expert.of("c", 0.1, "z"),
                Expert.of("d", 0.29, "y", "z"));
        Task task = Task.builder("t", List.of("x", "y", "z")).maxSize(2).build();
        Result result = new Matcher(name -> CP_SAT)
                .match(
                        pool,
                        task,
                        Options.builder().lambda(1e30).timeLimitMs(60_000).build());

        assertThat(result.team().members()).containsExactly("a", "d");
        assertThat(result.optimal()).isTrue();
    }

    @Test
    @Timeout(120)
    void aListenersExceptionReachesTheCaller() {
        Control control = Control.within(60_000).listening((team, bound) -> {
            throw new IllegalStateException("from the listener");
        });

        assertThatThrownBy(() -> CP_SAT.solve(hardProblem(), control)).hasMessage("from the listener");
    }

    @Test
    void theLongestTimeLimitDoesNotOverflow() {
        Control control = Control.within(Long.MAX_VALUE);

        assertThat(control.share(1).share(1).remainingNanos()).isGreaterThan(Long.MAX_VALUE / 2);
        assertThat(CP_SAT.solve(RandomProblems.problem(1, Objective.LINEAR_COST, false), control.share(1))
                        .proven())
                .isTrue();
    }

    static List<Solver> solvers() {
        return List.of(CP_SAT, ExactSolvers.EXACT, ExactSolvers.AUTO);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    @Timeout(120)
    void aCancelKeepsTheBestTeamAndABound(Solver solver) {
        Problem problem = hardProblem();
        List<Result> seen = new CopyOnWriteArrayList<>();
        Control control = Control.within(3_600_000, () -> seen.size() >= 2);
        Result result = new Matcher(name -> solver)
                .match(problem, control.listening(Matcher.progress(problem, control, seen::add)));

        assertThat(result.status()).isEqualTo(Status.CANCELLED);
        assertThat(result.optimal()).isFalse();
        assertThat(result.team().value())
                .isGreaterThanOrEqualTo(seen.get(1).team().value())
                .isLessThan(result.bound());
    }

    @Test
    @Timeout(120)
    void theTimeLimitEndsASlowProofWithATeam() {
        Result result = QuboSolvers.matcher().match(hardProblem(), Control.within(500));

        assertThat(result.status()).isEqualTo(Status.DONE);
        assertThat(result.optimal()).isFalse();
        assertThat(result.team().value()).isPositive().isLessThan(result.bound());
    }

    /** Set cover with equal fees, whose relaxation is weak. */
    public static Problem hardProblem() {
        SplittableRandom random = new SplittableRandom(1);
        PoolBuilder pool = Pool.builder();
        for (int expert = 0; expert < 600; expert++) {
            pool.add(Expert.of(
                    "e" + expert,
                    10,
                    random.ints(12, 0, 200).mapToObj(skill -> "s" + skill).toArray(String[]::new)));
        }
        return Problem.of(
                pool.build(),
                Task.of(
                        "t",
                        IntStream.range(0, 200).mapToObj(skill -> "s" + skill).toArray(String[]::new)),
                Options.DEFAULTS);
    }
}
