package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a team is as it is. */
public record Explanation(List<Member> members, List<MissingSkill> missing) {
    /**
     * What one member brings.
     *
     * @param skills the task's skills that this member has
     * @param unique those that no other member has
     * @param cost how much the team's cost falls without them
     * @param valueLost how much the team's value falls without them
     */
    public record Member(String id, List<String> skills, List<String> unique, double cost, double valueLost) {}

    /**
     * The cheapest way to cover a missing skill by adding one expert.
     *
     * @param holders how many experts in the pool have the skill
     * @param expert who adds it at the least cost; null if nobody has it, or all who do are excluded
     * @param cost how much the team's cost rises with them
     * @param valueChange how the team's value changes with them
     * @param breaks the constraints that adding them would break, of {@code budget}, {@code maxSize} and {@code k}
     */
    public record MissingSkill(
            String skill,
            int holders,
            @Nullable String expert,
            @Nullable Double cost,
            @Nullable Double valueChange,
            List<String> breaks) {}
}
