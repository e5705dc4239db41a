package dev.muster.core;

import java.util.List;

/**
 * A team with its score.
 *
 * @param members expert ids, in the pool's order
 * @param coverage the covered share of the task's skills, from 0 to 1
 * @param covered the task's skills that some member has, in the task's order and spelling
 */
public record Team(
        List<String> members, double value, double cost, double coverage, List<String> covered, List<String> missing) {}
