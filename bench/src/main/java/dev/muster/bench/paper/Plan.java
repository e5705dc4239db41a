package dev.muster.bench.paper;

import static dev.muster.core.BadInputException.quote;

import dev.muster.cli.checks.Ranges;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What to run.
 *
 * @param solvers some of {@link #knownSolvers}; all of them if empty
 * @param options shared by every run, but for the objective and the solver
 * @param taskCount how many tasks of each set are solved, and how many after those test transfer
 * @param trainingMs for each pool model
 */
public record Plan(List<Objective> objectives, List<String> solvers, Options options, int taskCount, long trainingMs) {
    /** The paper's baseline for transfer, which reuses a team. No request can name it. */
    static final String QUBO_SIM = "qubo-sim";

    /** The solvers that learn from other tasks, in the order to run them: the last adds to the stored models. */
    static final List<SolverName> LEARNERS =
            List.of(SolverName.GNN_SIM, SolverName.GNN_RAND, SolverName.GNN_POOL, SolverName.GNN_WARM);

    public Plan {
        for (String solver : solvers) {
            if (!knownSolvers().contains(solver)) {
                throw new BadInputException(
                        "invalid-value",
                        "--solvers must be among " + String.join(", ", knownSolvers()) + ", but has " + quote(solver));
            }
        }
        Ranges.positive("--task-count", taskCount);
        objectives = objectives.stream().distinct().toList();
        solvers = solvers.isEmpty()
                ? knownSolvers()
                : knownSolvers().stream().filter(solvers::contains).toList();
    }

    /** Every solver that runs without a server. */
    static List<String> knownSolvers() {
        Stream<String> named = Arrays.stream(SolverName.values())
                .filter(solver -> solver.worker() != SolverName.Worker.BOTH)
                .map(SolverName::toString);
        return Stream.concat(named, Stream.of(QUBO_SIM)).toList();
    }

    /** The chosen solvers that take each task by itself. */
    List<SolverName> direct(Objective objective) {
        return Arrays.stream(SolverName.values())
                .filter(solver -> !LEARNERS.contains(solver) && runs(solver, objective))
                .toList();
    }

    List<SolverName> learners(Objective objective) {
        return LEARNERS.stream().filter(solver -> runs(solver, objective)).toList();
    }

    boolean reusesTeams(Objective objective) {
        return solvers.contains(QUBO_SIM) && SolverName.QUBO.expresses(objective);
    }

    int transferSolverCount(Objective objective) {
        return learners(objective).size() + (reusesTeams(objective) ? 1 : 0);
    }

    private boolean runs(SolverName solver, Objective objective) {
        return solvers.contains(solver.toString()) && solver.expresses(objective);
    }
}
