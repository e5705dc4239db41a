package dev.muster.core;

/** Finds a team. Implementations are thread-safe and know nothing of Kafka. */
@FunctionalInterface
public interface Solver {
    /**
     * Solves on the calling thread.
     *
     * <p>While it runs, the solver checks {@link Control#shouldStop} often and tells {@link Control#improved} of each
     * better team. Once told to stop, it returns the best that it has. Afterwards the {@link Matcher} repairs, polishes
     * and scores the answer, so a heuristic may return a team that breaks a constraint.
     *
     * @throws BadInputException if the solver cannot take this problem, with what the user should do
     */
    Answer solve(Problem problem, Control control);
}
