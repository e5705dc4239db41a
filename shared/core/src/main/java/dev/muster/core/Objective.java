package dev.muster.core;

import java.util.List;

/** What is subtracted from λ times the weight of the covered skills. */
public enum Objective {
    /** Nothing, but a team has at most {@code k} members. */
    MAX_K_COVER("max-k-cover"),
    /** The members' fees. */
    LINEAR_COST("linear-cost"),
    /** The cost of each pair of members. */
    GRAPH_COST("graph-cost"),
    /** Fees and pair costs. */
    COMBINED_COST("combined-cost"),
    /** The largest cost of any pair of members. */
    DIAMETER_COST("diameter-cost");

    private final String id;

    Objective(String id) {
        this.id = id;
    }

    /** Looks up the name that requests use, and lists the known ones if there is none. */
    public static Objective named(String id) {
        return Choices.named("objective", id, List.of(values()));
    }

    public boolean countsFees() {
        return this == LINEAR_COST || this == COMBINED_COST;
    }

    public boolean sumsPairs() {
        return this == GRAPH_COST || this == COMBINED_COST;
    }

    public boolean needsPairCosts() {
        return sumsPairs() || this == DIAMETER_COST;
    }

    /** The name that requests use. */
    @Override
    public String toString() {
        return id;
    }
}
