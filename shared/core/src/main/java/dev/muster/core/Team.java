package dev.muster.core;

import java.util.List;
import java.util.Map;

/**
 * A team with its score.
 *
 * @param members expert ids, in the pool's order
 * @param value under {@link Goal#COVERAGE}, the covered weight
 * @param coverage the covered share of the task's skills and seats, from 0 to 1
 * @param covered the task's skills that some member has, in the task's order and spelling
 * @param seats who has which seat, in the order of the task's roles
 * @param openSeats by role, how many seats nobody has; without the roles that are full
 * @param penalty what the task's preferences take off, which is no part of the cost
 */
public record Team(
        List<String> members,
        double value,
        double cost,
        double coverage,
        List<String> covered,
        List<String> missing,
        List<Seat> seats,
        Map<String, Integer> openSeats,
        double penalty) {
    /** One filled seat. */
    public record Seat(String role, String expert) {}

    /** A team of a task with no roles or preferences. */
    public Team(
            List<String> members,
            double value,
            double cost,
            double coverage,
            List<String> covered,
            List<String> missing) {
        this(members, value, cost, coverage, covered, missing, List.of(), Map.of(), 0);
    }
}
