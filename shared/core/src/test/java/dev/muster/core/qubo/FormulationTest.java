package dev.muster.core.qubo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FormulationTest {
    private static final List<Penalties> MODES = List.of(
            Penalties.DERIVED,
            Penalties.SLACK,
            Penalties.given(7, 2.5),
            Formulation.choices(Penalties.GRID).get(10));

    @ParameterizedTest
    @EnumSource(names = "DIAMETER_COST", mode = EnumSource.Mode.EXCLUDE)
    void energyIsThePenalisedObjectiveAtEveryPoint(Objective objective) {
        for (Penalties penalties : MODES) {
            List<Formulation> formulations = formulations(objective, penalties, 60, 10);
            assertThat(formulations).hasSizeGreaterThan(15);
            for (Formulation formulation : formulations) {
                Qubo qubo = formulation.qubo();
                double error = 0;
                for (boolean[] y : points(formulation.size())) {
                    double expected = penalisedObjective(formulation, y);
                    double scale = 1 + Math.abs(expected) + Math.abs(qubo.offset());
                    error = Math.max(error, Math.abs(qubo.energy(y) - expected) / scale);
                    error = Math.max(error, Math.abs(formulation.energy(y) - expected) / scale);
                }
                assertThat(error).as(name(formulation)).isLessThan(1e-9);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = "DIAMETER_COST", mode = EnumSource.Mode.EXCLUDE)
    void withSlackBitsTheMinimumIsABestTeam(Objective objective) {
        int constrained = 0;
        for (Formulation formulation : formulations(objective, Penalties.SLACK, 400, 14)) {
            Problem problem = formulation.instance().problem();
            Optional<Team> best = BruteForce.best(problem);
            if (best.isPresent()) {
                boolean[] minimum = minimum(formulation.qubo());
                int[] team = formulation.team(minimum);
                assertThat(Scorer.isFeasible(problem, team))
                        .as(name(formulation))
                        .isTrue();
                assertThat(Scorer.score(problem, team).value())
                        .as(name(formulation))
                        .isCloseTo(best.get().value(), within(1e-6))
                        .isCloseTo(-formulation.energy(minimum), within(1e-6));
                constrained += formulation.constraints().stream().anyMatch(row -> row.constant() != 0) ? 1 : 0;
            }
        }
        assertThat(constrained).isGreaterThan(20);
    }

    /** A budget takes up to 18 bits, too many to enumerate, so this tries every team with its best bits. */
    @ParameterizedTest
    @EnumSource(names = "DIAMETER_COST", mode = EnumSource.Mode.EXCLUDE)
    void theMinimumKeepsToBudgetsOfAnyPrecision(Objective objective) {
        for (Penalties penalties : List.of(Penalties.SLACK, Penalties.DERIVED)) {
            for (Formulation formulation : formulations(objective, penalties, 100, 70)) {
                Problem problem = formulation.instance().problem();
                Optional<Team> best = problem.task().budget() == null ? Optional.empty() : BruteForce.best(problem);
                if (best.isPresent()) {
                    int[] team = formulation.team(minimumOverTeams(formulation));
                    assertThat(Scorer.isFeasible(problem, team))
                            .as(name(formulation))
                            .isTrue();
                    if (penalties.equals(Penalties.SLACK)) {
                        assertThat(Scorer.score(problem, team).value())
                                .as(name(formulation))
                                .isCloseTo(best.get().value(), within(1e-6));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = "DIAMETER_COST", mode = EnumSource.Mode.EXCLUDE)
    void searchingExpertsAloneFindsTheMinimumOfQ(Objective objective) {
        for (Penalties penalties : MODES) {
            for (Formulation formulation : formulations(objective, penalties, 60, 13)) {
                Qubo qubo = formulation.qubo();
                boolean[] found = TabuSearch.minimise(formulation, 0, Control.within(60_000), y -> {});
                assertThat(qubo.energy(found))
                        .as(name(formulation))
                        .isCloseTo(qubo.energy(minimum(qubo)), within(1e-6));
            }
        }
    }

    @Test
    void givenPenaltiesAtFullSizeMakeThePapersMatrix() {
        Pool pool =
                Pool.of(new Expert("ana", List.of("java"), 1.0, 1), new Expert("bo", List.of("java", "go"), 1.0, 1));
        Options options =
                Options.builder().objective(Objective.MAX_K_COVER).k(3).build();
        Instance instance = Presolve.fullSize(Problem.of(pool, Task.of("t", "java"), options));

        Qubo qubo = Formulation.of(instance, Penalties.given(2, 5)).qubo();

        // y = java, go, ana, bo. The size row gives each expert p1 − 2k·p2 + p2 = −23, and each skill adds p2 − p1.
        assertThat(IntStream.range(0, qubo.size()).mapToDouble(qubo::linear)).containsExactly(-43.0, 7.0, -20.0, -17.0);
        assertThat(qubo.neighbours(3)).containsExactly(0, 1, 2);
        assertThat(qubo.weights(3)).containsExactly(-10, -10, 20);
        assertThat(qubo.offset()).isEqualTo(5 * 9 - 2 * 3);
    }

    @Test
    void derivedPenaltiesAreJustAboveHalfOfLambda() {
        Problem problem =
                Problem.of(Pool.of(new Expert("ana", List.of("java"), 1.0, 1)), Task.of("t", "java"), Options.DEFAULTS);

        assertThat(Formulation.of(Presolve.reduced(problem), Penalties.DERIVED).penalties())
                .isEqualTo(new Penalties(Penalties.Mode.DERIVED, 26, 26));
    }

    /** Works each h out from the pool and the task; only the multipliers and slack weights come from the rows. */
    private static double penalisedObjective(Formulation formulation, boolean[] y) {
        Instance instance = formulation.instance();
        Problem problem = instance.problem();
        Pool pool = problem.pool();
        int[] team = formulation.team(y);
        double energy = Scorer.cost(problem, team);
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            energy -= Scorer.covers(problem, problem.included(), skill) ? problem.prize(skill) : 0;
        }
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            energy -= y[skill] ? instance.prize(skill) : 0;
        }
        for (PenaltyTerm row : formulation.constraints()) {
            long h = row.name().equals("size") ? problem.sizeLimit() - team.length : 0;
            for (int skill = 0; skill < instance.skillCount(); skill++) {
                int poolSkill = instance.poolSkill(skill);
                if (row.name().equals("skill " + pool.skillName(poolSkill))) {
                    int[] added = instance.candidatesOf(team);
                    h = IntStream.of(added)
                            .filter(candidate -> pool.has(instance.expert(candidate), poolSkill))
                            .count();
                    h -= y[skill] || instance.isRequired(skill) ? 1 : 0;
                }
            }
            for (int at = 0; at < row.variables().length; at++) {
                boolean slack = row.variables()[at] >= formulation.variableOf(instance.candidateCount());
                h += slack && y[row.variables()[at]] ? row.coefficients()[at] : 0;
            }
            h = row.name().equals("budget") ? row.excess(y) : h;
            energy += -row.p1() * h + row.p2() * h * h;
        }
        return energy;
    }

    private static List<Formulation> formulations(Objective objective, Penalties penalties, int seeds, int mostBits) {
        List<Formulation> formulations = new ArrayList<>();
        for (int seed = 0; seed < seeds; seed++) {
            Problem problem = RandomProblems.problem(seed, objective, seed % 4 != 0);
            Instance instance = seed % 3 == 0 ? Presolve.fullSize(problem) : Presolve.reduced(problem);
            if (!instance.isInfeasible()) {
                formulations.add(Formulation.of(instance, penalties));
            }
        }
        formulations.removeIf(formulation -> formulation.size() > mostBits);
        return formulations;
    }

    static boolean[] minimum(Qubo qubo) {
        boolean[] best = new boolean[qubo.size()];
        double least = qubo.energy(best);
        for (boolean[] y : points(qubo.size())) {
            double energy = qubo.energy(y);
            if (energy < least) {
                least = energy;
                best = y;
            }
        }
        return best;
    }

    private static boolean[] minimumOverTeams(Formulation formulation) {
        boolean[] best = formulation.point(new int[0]);
        for (boolean[] chosen : points(formulation.instance().candidateCount())) {
            boolean[] y = formulation.point(
                    IntStream.range(0, chosen.length).filter(at -> chosen[at]).toArray());
            best = formulation.energy(y) < formulation.energy(best) ? y : best;
        }
        return best;
    }

    private static List<boolean[]> points(int size) {
        List<boolean[]> points = new ArrayList<>();
        for (int bits = 0; bits < 1 << size; bits++) {
            boolean[] y = new boolean[size];
            for (int bit = 0; bit < size; bit++) {
                y[bit] = ((bits >> bit) & 1) == 1;
            }
            points.add(y);
        }
        return points;
    }

    private static String name(Formulation formulation) {
        return formulation.instance().problem().task().id() + " with " + formulation.penalties();
    }
}
