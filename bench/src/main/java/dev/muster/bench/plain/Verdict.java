package dev.muster.bench.plain;

/**
 * What a general solver made of one task.
 *
 * @param value minus infinity if it found no team
 * @param proven whether the value is the best or, with no team, the task infeasible
 */
public record Verdict(double value, boolean proven) {}
