package dev.muster.core;

import java.util.List;

/** Every solver that a request can name, with what the coordinator must know to check and route it. */
public enum SolverName {
    AUTO("auto", Worker.QUBO, false, true),
    EXACT("exact", Worker.QUBO, false, true),
    QUBO("qubo", Worker.QUBO, true, false),
    ANNEAL("anneal", Worker.QUBO, true, false),
    GREEDY("greedy", Worker.QUBO, false, true),
    TOPK("topk", Worker.QUBO, false, true),
    GNN("gnn", Worker.GNN, true, false),
    GNN_SIM("gnn-sim", Worker.GNN, false, false),
    GNN_RAND("gnn-rand", Worker.GNN, false, false),
    GNN_WARM("gnn-warm", Worker.GNN, true, false),
    GNN_POOL("gnn-pool", Worker.GNN, true, false),
    PORTFOLIO("portfolio", Worker.BOTH, false, true);

    /** The kind of worker that runs a solver. */
    public enum Worker {
        QUBO,
        GNN,
        BOTH
    }

    private final String id;
    private final Worker worker;
    private final boolean polished;
    private final boolean diameter;

    SolverName(String id, Worker worker, boolean polished, boolean diameter) {
        this.id = id;
        this.worker = worker;
        this.polished = polished;
        this.diameter = diameter;
    }

    /** Looks up the name that requests use, and lists the known ones if there is none. */
    public static SolverName named(String id) {
        return Choices.named("solver", id, List.of(values()));
    }

    public Worker worker() {
        return worker;
    }

    /** Whether {@link Options#polish} applies to this solver's answers. */
    public boolean isPolished() {
        return polished;
    }

    /** Whether the solver proves its answers, and so can list alternatives and the frontier. */
    public boolean isExact() {
        return this == AUTO || this == EXACT;
    }

    /** Whether the solver can express roles, rules and {@link Goal#COVERAGE}. */
    boolean staffs() {
        return isExact() || this == PORTFOLIO;
    }

    /** The largest pair cost is not a quadratic function of the team, so QUBO solvers cannot express it. */
    public boolean expresses(Objective objective) {
        return diameter || objective != Objective.DIAMETER_COST;
    }

    /** The name that requests use. */
    @Override
    public String toString() {
        return id;
    }
}
