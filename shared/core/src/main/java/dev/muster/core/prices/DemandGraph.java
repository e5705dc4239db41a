package dev.muster.core.prices;

import java.util.Arrays;
import java.util.List;

/**
 * The skills that were asked for, each joined to a sample of the requests that asked. It names no expert: anyone joins
 * the graph by their skills.
 *
 * @param countsFees whether a fee is taken off the value that an expert brings
 * @param countsPairs whether edges between experts matter
 * @param prize the mean worth of a skill in a request. With the next three it makes inputs free of units
 * @param loadDays the mean load times days of a request
 */
public record DemandGraph(
        List<Skill> skills,
        List<Request> requests,
        boolean countsFees,
        boolean countsPairs,
        double prize,
        double loadDays,
        double load,
        double fee) {
    /**
     * A skill in demand.
     *
     * @param rate how many requests ask for it in a day, for each unit of its holders' capacity
     * @param sample some of those requests, by position
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Skill(String key, float rate, int[] sample) {}

    /**
     * A task's skills, or one seat of a role, with the worth and the least level of each.
     *
     * @param skills by position
     * @param seat whether only someone with all of them is of any use
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Request(int[] skills, float[] prizes, float[] levels, float effort, float loadDays, boolean seat) {}

    /** Refuses a graph that points outside itself, as a damaged one may. */
    public DemandGraph {
        skills = List.copyOf(skills);
        requests = List.copyOf(requests);
        boolean sound = prize > 0 && loadDays > 0 && load > 0 && fee > 0;
        for (Skill skill : skills) {
            sound &= skill.key() != null && areBelow(skill.sample(), requests.size());
        }
        for (Request request : requests) {
            sound &= areBelow(request.skills(), skills.size())
                    && request.prizes().length == request.skills().length
                    && request.levels().length == request.skills().length;
        }
        if (!sound) {
            throw new IllegalArgumentException("its graph of demand is not whole");
        }
    }

    /** The price at which a typical request pays one skill's worth for a member. */
    public double priceUnit() {
        return prize / loadDays;
    }

    long bytes() {
        long bytes = 0;
        for (Skill skill : skills) {
            bytes += 96 + skill.key().length() + (long) Integer.BYTES * skill.sample().length;
        }
        for (Request request : requests) {
            bytes += 96 + 3L * Float.BYTES * request.skills().length;
        }
        return bytes;
    }

    private static boolean areBelow(int[] positions, int limit) {
        return Arrays.stream(positions).allMatch(position -> position >= 0 && position < limit);
    }
}
