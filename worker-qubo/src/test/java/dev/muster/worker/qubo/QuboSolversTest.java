package dev.muster.worker.qubo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.Qubo;
import dev.muster.core.qubo.QuboSolver.Minimum;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import dev.muster.worker.qubo.cpsat.QuboProver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuboSolversTest {
    private static final Matcher MATCHER = QuboSolvers.matcher();
    private static final List<Objective> OBJECTIVES = List.of(Objective.values());
    private static final long AMPLE_MS = 600_000;
    private static final List<Penalties> MODES =
            List.of(Penalties.DERIVED, Penalties.SLACK, Penalties.given(30, 4), Penalties.given(1, 0));

    /** The best team has three members who share a skill, which unbalanced penalties charge 52 for. */
    private static final Pool CROWDED = Pool.of(
            new Expert("ana", List.of("java", "sql"), 10.0, 1),
            new Expert("bo", List.of("java", "go"), 11.0, 1),
            new Expert("cy", List.of("java", "rust"), 12.0, 1));

    private static final Task WIDE = Task.of("t", "java", "sql", "go", "rust");

    @ParameterizedTest
    @EnumSource(names = {"QUBO", "ANNEAL", "GREEDY", "TOPK"})
    void everyTeamMeetsItsConstraintsAndOnlyAProofSaysInfeasible(SolverName solver) {
        for (int seed = 0; seed < 100; seed++) {
            Objective objective = OBJECTIVES.get(seed % 5);
            if (!solver.expresses(objective)) {
                continue;
            }
            Problem drawn = RandomProblems.problem(seed, objective, true);
            Options options = drawn.options().toBuilder()
                    .solver(solver)
                    .polish(false)
                    .timeLimitMs(200)
                    .presolve(seed % 3 > 0)
                    .penalties(MODES.get(seed % 4))
                    .build();
            // The limit in the options sets CP-SAT's work; the control keeps a slow machine from cutting it short.
            Result result = MATCHER.match(Problem.of(drawn.pool(), drawn.task(), options), Control.within(AMPLE_MS));
            Optional<Team> best = BruteForce.best(drawn);

            assertThat(result.optimal()).isFalse();
            if (result.team() == null) {
                assertThat(result.status())
                        .as("seed %d", seed)
                        .isIn(Status.FAILED, best.isEmpty() ? Status.INFEASIBLE : Status.FAILED);
            } else {
                assertThat(BruteForce.allows(drawn, result.team().members()))
                        .as("seed %d", seed)
                        .isTrue();
            }
            if (solver.isPolished() && options.penalties().equals(Penalties.SLACK) && best.isPresent()) {
                assertThat(result.team().value())
                        .as("seed %d", seed)
                        .isCloseTo(best.get().value(), within(1e-6));
            }
        }
    }

    @Test
    void aProvenQuboMinimumIsNotCalledOptimal() {
        Options.Builder options =
                Options.builder().solver(SolverName.QUBO).polish(false).timeLimitMs(AMPLE_MS);

        Result result = MATCHER.match(
                CROWDED, WIDE, options.penalties(Penalties.given(26, 26)).build());

        assertThat(result.report().note()).contains("minimum is proven");
        assertThat(result.team().value()).isEqualTo(129);
        assertThat(result.optimal()).isFalse();
        assertThat(result.bound()).isNull();
        assertThat(value(Options.builder().solver(SolverName.EXACT))).isEqualTo(167);
        assertThat(value(options.polish(true))).isEqualTo(167);
        assertThat(value(options.polish(false).penalties(Penalties.SLACK))).isEqualTo(167);
    }

    @ParameterizedTest
    @EnumSource(names = {"QUBO", "ANNEAL"})
    void derivedPenaltiesKeepTheBestTeamMetOnTheWay(SolverName solver) {
        Result result = MATCHER.match(
                CROWDED,
                WIDE,
                Options.builder()
                        .solver(solver)
                        .polish(false)
                        .timeLimitMs(AMPLE_MS)
                        .build());

        assertThat(result.team().value()).isEqualTo(167);
        assertThat(result.optimal()).isFalse();
        assertThat(result.report().penalties()).isEqualTo(new Penalties(Penalties.Mode.DERIVED, 26, 26));
    }

    @Test
    void theGridReportsThePointThatWon() {
        Options.Builder options = Options.builder().solver(SolverName.ANNEAL).polish(false);

        Result result =
                MATCHER.match(CROWDED, WIDE, options.penalties(Penalties.GRID).build());

        Penalties won = result.report().penalties();
        assertThat(result.team().value()).isEqualTo(167);
        assertThat(won.mode()).isEqualTo(Penalties.Mode.GRID);
        assertThat(value(options.penalties(Penalties.given(won.p1(), won.p2()))))
                .isEqualTo(167);
    }

    @ParameterizedTest
    @EnumSource(names = {"QUBO", "ANNEAL"})
    void cancellingKeepsTheBestTeamSoFar(SolverName solver) {
        RandomProblems source = new RandomProblems(3);
        Pool pool = source.pool(300, 100);
        Options options = Options.builder()
                .solver(solver)
                .objective(Objective.COMBINED_COST)
                .timeLimitMs(AMPLE_MS)
                .build();
        Problem problem = Problem.of(pool, source.task("t", pool, 100, false), options);
        List<Result> heard = new ArrayList<>();
        Control control = Control.within(AMPLE_MS, () -> !heard.isEmpty());

        Result result = MATCHER.match(problem, control.listening(Matcher.progress(problem, control, heard::add)));

        assertThat(result.status()).isEqualTo(Status.CANCELLED);
        assertThat(result.team().value())
                .isPositive()
                .isGreaterThanOrEqualTo(heard.get(heard.size() - 1).team().value());
    }

    /** From the empty team, so that CP-SAT has to find the minimum as well as prove it. */
    @Test
    void cpSatReachesTheMinimumOfEachFormulation() {
        int improved = 0;
        for (int seed = 0; seed < 120; seed++) {
            Instance instance = Presolve.relevant(RandomProblems.problem(seed, OBJECTIVES.get(seed % 4), true));
            if (instance.isInfeasible() || instance.skillCount() > 10) {
                continue;
            }
            Formulation formulation = Formulation.of(instance, MODES.get(seed / 4 % 4));
            boolean[] empty = formulation.point(new int[0]);
            double least = IntStream.range(0, 1 << instance.candidateCount())
                    .mapToDouble(bits -> formulation.energy(formulation.point(ones(bits))))
                    .min()
                    .orElseThrow();

            Minimum minimum = QuboProver.refine(formulation, empty, AMPLE_MS, Control.within(AMPLE_MS), point -> {});

            assertThat(formulation.energy(minimum.point())).as("seed %d", seed).isCloseTo(least, within(1e-6));
            improved += least < formulation.energy(empty) ? 1 : 0;
        }
        assertThat(improved).isGreaterThan(30);
    }

    @Test
    void onlyAQuboThatScalesToWholeNumbersIsProven() {
        for (double unit : new double[] {0.01, Math.PI, 1e90}) {
            SplittableRandom random = new SplittableRandom(1);
            Qubo.Builder builder = Qubo.builder(12);
            for (int term = 0; term < 60; term++) {
                builder.add(random.nextInt(12), random.nextInt(12), random.nextInt(-99, 100) * unit);
            }
            Qubo qubo = builder.build();
            boolean[] searched =
                    QuboSolvers.minimise(qubo, SolverName.ANNEAL, 0, AMPLE_MS).point();

            Minimum minimum = QuboProver.refine(qubo, new boolean[12], AMPLE_MS, 0, Control.within(AMPLE_MS));

            assertThat(qubo.energy(minimum.point())).isNegative().isEqualTo(qubo.energy(searched));
            assertThat(minimum.proven()).isEqualTo(unit == 0.01);
        }
    }

    private static double value(Options.Builder options) {
        return MATCHER.match(CROWDED, WIDE, options.build()).team().value();
    }

    private static int[] ones(int bits) {
        return IntStream.range(0, Integer.SIZE)
                .filter(bit -> ((bits >> bit) & 1) == 1)
                .toArray();
    }

    @ParameterizedTest
    @EnumSource(names = {"QUBO", "ANNEAL", "GREEDY", "TOPK"})
    void levelsFiltersPreferencesAndEffortAreHonoured(SolverName solver) {
        int optimal = 0;
        for (int seed = 0; seed < 60; seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            Pool pool = source.pool(8);
            Task drawn = source.task("t", pool);
            Task task = drawn.toBuilder()
                    .skills(drawn.skills().isEmpty() ? List.of("s0") : drawn.skills())
                    .roles(List.of())
                    .rules(List.of())
                    .required(List.of())
                    .include(List.of())
                    .build();
            Problem problem = Problem.of(
                    pool,
                    task,
                    source.options(Objective.LINEAR_COST, Goal.VALUE).toBuilder()
                            .solver(solver)
                            .presolve(seed % 3 > 0)
                            .timeLimitMs(300)
                            .build());

            Team team =
                    QuboSolvers.matcher().match(problem, Control.within(60_000)).team();

            assertThat(BruteForce.allows(problem, team.members()))
                    .as("seed %d", seed)
                    .isTrue();
            optimal += team.value() > BruteForce.best(problem).orElseThrow().value() - 1e-8 ? 1 : 0;
        }
        assertThat(optimal).isGreaterThan(solver.isPolished() ? 57 : 30);
    }
}
