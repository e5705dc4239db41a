package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;

/** What it costs to have two experts on one team. The order of the two does not matter. */
public record Edge(String a, String b, double cost) {
    public Edge {
        if (a.equals(b)) {
            throw new BadInputException("invalid-value", "an edge joins expert " + quote(a) + " to itself");
        }
        if (!Amounts.isValid(cost)) {
            Amounts.checked("cost of the edge between " + quote(a) + " and " + quote(b), cost);
        }
    }
}
