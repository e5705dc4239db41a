package dev.muster.core;

import dev.muster.core.numbers.Amounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything in a request but the pool and the task. The tasks of a batch share one. Immutable. */
public final class Options {
    public static final Options DEFAULTS = builder().build();

    private static final double DEFAULT_LAMBDA = 50;
    private static final int MOST_ALTERNATIVES = 1000;

    private final Objective objective;
    private final Goal goal;
    private final double lambda;
    private final int k;
    private final SolverName solver;
    private final long timeLimitMs;
    private final long seed;
    private final boolean polish;
    private final boolean presolve;
    private final int alternatives;
    private final boolean frontier;
    private final boolean explain;
    private final boolean foresight;
    private final Penalties penalties;
    private final GnnOptions gnn;

    private Options(Builder builder) {
        objective = builder.objective;
        goal = builder.goal;
        lambda = builder.lambda == null ? DEFAULT_LAMBDA : builder.lambda;
        k = builder.k;
        solver = builder.solver;
        timeLimitMs = builder.timeLimitMs;
        seed = builder.seed;
        polish = builder.polish;
        presolve = builder.presolve;
        alternatives = builder.alternatives;
        frontier = builder.frontier;
        explain = builder.explain;
        foresight = builder.foresight;
        penalties = builder.penalties;
        gnn = builder.gnn;
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        Builder builder = builder();
        builder.lambda = lambda == DEFAULT_LAMBDA ? null : lambda;
        return builder.objective(objective)
                .goal(goal)
                .k(k)
                .solver(solver)
                .timeLimitMs(timeLimitMs)
                .seed(seed)
                .polish(polish)
                .presolve(presolve)
                .alternatives(alternatives)
                .frontier(frontier)
                .explain(explain)
                .foresight(foresight)
                .penalties(penalties)
                .gnn(gnn);
    }

    /** The cost that is subtracted. */
    public Objective objective() {
        return objective;
    }

    public Goal goal() {
        return goal;
    }

    /** What covering a skill of weight 1 is worth. {@link Goal#COVERAGE} does not use it. */
    public double lambda() {
        return lambda;
    }

    /** The most members under {@code max-k-cover}; 0 if not given. */
    public int k() {
        return k;
    }

    public SolverName solver() {
        return solver;
    }

    /** Solving time for each task, not counting any queue. */
    public long timeLimitMs() {
        return timeLimitMs;
    }

    public long seed() {
        return seed;
    }

    /** Whether local search improves the answer of a solver that {@link SolverName#isPolished}. */
    public boolean polish() {
        return polish;
    }

    /** False makes the QUBO and GNN solvers work at the paper's full size. */
    public boolean presolve() {
        return presolve;
    }

    /** How many of the best distinct teams to list. */
    public int alternatives() {
        return alternatives;
    }

    /** Whether to list the cheapest team for each level of coverage. */
    public boolean frontier() {
        return frontier;
    }

    /** Whether the result says what each member brings and why each missing skill is missing. */
    public boolean explain() {
        return explain;
    }

    /** Whether the choice heeds the pool's learned prices, which spare the experts whom later tasks need most. */
    public boolean foresight() {
        return foresight;
    }

    public Penalties penalties() {
        return penalties;
    }

    public GnnOptions gnn() {
        return gnn;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Options options && fields().equals(options.fields());
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return "Options" + fields();
    }

    private List<Object> fields() {
        return List.of(
                objective,
                goal,
                lambda,
                k,
                solver,
                timeLimitMs,
                seed,
                polish,
                presolve,
                alternatives,
                frontier,
                explain,
                foresight,
                penalties,
                gnn);
    }

    /** Starts from the defaults of the HTTP API. */
    public static final class Builder {
        private Objective objective = Objective.LINEAR_COST;
        private Goal goal = Goal.VALUE;
        private @Nullable Double lambda;
        private int k;
        private SolverName solver = SolverName.AUTO;
        private long timeLimitMs = 5000;
        private long seed;
        private boolean polish = true;
        private boolean presolve = true;
        private int alternatives;
        private boolean frontier;
        private boolean explain;
        private boolean foresight;
        private Penalties penalties = Penalties.DERIVED;
        private GnnOptions gnn = GnnOptions.DEFAULTS;

        private Builder() {}

        public Builder objective(Objective objective) {
            this.objective = objective;
            return this;
        }

        public Builder goal(Goal goal) {
            this.goal = goal;
            return this;
        }

        public Builder lambda(double lambda) {
            this.lambda = lambda;
            return this;
        }

        public Builder k(int k) {
            this.k = k;
            return this;
        }

        public Builder solver(SolverName solver) {
            this.solver = solver;
            return this;
        }

        public Builder timeLimitMs(long timeLimitMs) {
            this.timeLimitMs = timeLimitMs;
            return this;
        }

        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        public Builder polish(boolean polish) {
            this.polish = polish;
            return this;
        }

        public Builder presolve(boolean presolve) {
            this.presolve = presolve;
            return this;
        }

        public Builder alternatives(int alternatives) {
            this.alternatives = alternatives;
            return this;
        }

        public Builder frontier(boolean frontier) {
            this.frontier = frontier;
            return this;
        }

        public Builder explain(boolean explain) {
            this.explain = explain;
            return this;
        }

        public Builder foresight(boolean foresight) {
            this.foresight = foresight;
            return this;
        }

        public Builder penalties(Penalties penalties) {
            this.penalties = penalties;
            return this;
        }

        public Builder gnn(GnnOptions gnn) {
            this.gnn = gnn;
            return this;
        }

        /** Refuses a setting that is out of range, or that the chosen solver cannot honour. */
        public Options build() {
            if (lambda != null) {
                lambda = Amounts.checked("lambda", lambda);
                if (goal == Goal.COVERAGE) {
                    throw new BadInputException("invalid-value", "goal coverage takes no lambda; drop one of the two");
                }
            }
            if (goal == Goal.COVERAGE && !solver.staffs()) {
                throw new BadInputException(
                        "unsupported", "solver " + solver + " cannot express goal coverage; use auto or exact");
            }
            if (k < 0 || (k == 0 && objective == Objective.MAX_K_COVER)) {
                throw new BadInputException(
                        "invalid-value",
                        k == 0
                                ? "max-k-cover needs k, the most members, of at least 1"
                                : "k must be at least 1, but is " + k);
            }
            if (timeLimitMs < 1) {
                throw new BadInputException("invalid-value", "timeLimitMs must be at least 1, but is " + timeLimitMs);
            }
            if (alternatives < 0 || alternatives > MOST_ALTERNATIVES) {
                throw new BadInputException(
                        "invalid-value",
                        "alternatives must be from 0 to " + MOST_ALTERNATIVES + ", but is " + alternatives);
            }
            if (!solver.expresses(objective)) {
                throw new BadInputException(
                        "unsupported",
                        "solver " + solver + " cannot express the objective " + objective + "; use auto or exact");
            }
            if ((alternatives > 0 || frontier) && !solver.isExact()) {
                throw new BadInputException(
                        "unsupported",
                        "solver " + solver + " cannot list " + (frontier ? "the frontier" : "alternatives")
                                + "; use auto or exact");
            }
            if (foresight && !solver.isExact()) {
                throw new BadInputException(
                        "unsupported", "solver " + solver + " cannot use foresight; use auto or exact");
            }
            return new Options(this);
        }
    }
}
