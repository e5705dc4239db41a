package dev.muster.bench.paper;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The mean coverage and team size in the tables of "A QUBO Framework for Team Formation" (Vombatkere et al.). */
final class Published {
    /** As printed. */
    record Figures(String coverage, String size) {}

    private static final List<String> SETS =
            List.of("freelancer-1", "freelancer-2", "imdb-1", "imdb-2", "imdb-3", "bbsm-1", "bbsm-2", "bbsm-3");

    /** Our names for its QUBO-GNN, Qsolver and Greedy. */
    private static final List<String> SOLVERS = List.of("gnn", "qubo", "greedy");

    /** A line for each set: each solver's coverage, then each solver's team size. */
    private static final Map<Objective, String> TABLES =
            Map.of(Objective.MAX_K_COVER, """
            0.75 0.89 0.88 2.0 2.7 2.6
            0.80 0.99 0.97 2.3 2.8 2.7
            0.94 0.99 1.00 1.7 2.6 1.8
            0.87 1.00 1.00 1.5 2.5 1.4
            0.77 1.00 1.00 1.2 2.2 1.1
            0.95 1.00 1.00 1.6 2.6 1.6
            0.86 1.00 1.00 1.2 2.4 1.4
            0.82 1.00 1.00 1.3 3.1 1.3
            """, Objective.LINEAR_COST, """
            0.88 0.89 0.48 2.8 2.9 1.4
            0.98 0.98 0.92 3.2 3.2 2.9
            0.99 1.00 0.99 2.3 2.4 2.1
            0.98 1.00 1.00 2.5 2.3 1.8
            0.88 1.00 1.00 2.5 3.2 1.2
            1.00 1.00 1.00 3.1 2.7 2.0
            0.97 1.00 1.00 2.8 2.6 1.6
            0.98 1.00 1.00 1.8 4.2 1.7
            """, Objective.GRAPH_COST, """
            0.54 0.66 0.62 1.4 1.8 1.6
            0.59 0.78 0.73 1.3 2.1 1.8
            0.75 0.89 0.85 1.1 1.3 1.2
            0.86 0.97 0.95 1.0 1.2 1.1
            0.71 0.97 0.98 1.1 1.8 1.0
            0.90 0.95 0.95 1.2 1.4 1.4
            0.90 0.99 0.97 1.0 1.2 1.1
            0.86 1.00 0.99 1.1 1.3 1.2
            """);

    private Published() {}

    static boolean has(String set) {
        return SETS.contains(set);
    }

    /** The set's place in the paper's tables; other sets come after. */
    static int rank(String set) {
        return has(set) ? SETS.indexOf(set) : SETS.size();
    }

    /** Empty unless the paper ran this solver on this set and objective, and with these λ and k. */
    static Optional<Figures> of(Trial trial, Options options) {
        String table = TABLES.get(trial.objective());
        int solver = SOLVERS.indexOf(trial.solver());
        boolean sameProblem =
                options.lambda() == 50 && (trial.objective() != Objective.MAX_K_COVER || options.k() == 3);
        if (table == null || solver < 0 || !has(trial.set()) || !sameProblem) {
            return Optional.empty();
        }
        String[] row = table.lines().toList().get(rank(trial.set())).split(" ", -1);
        return Optional.of(new Figures(row[solver], row[SOLVERS.size() + solver]));
    }
}
