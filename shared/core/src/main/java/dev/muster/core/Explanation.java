package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a team is as it is.
 *
 * @param cutShort whether time ran out, so that some members, missing skills or roles are not listed
 * @param foresight what prices changed; null if none were used
 */
public record Explanation(
        List<Member> members,
        List<MissingSkill> missing,
        List<OpenRole> roles,
        List<Unavailable> unavailable,
        boolean cutShort,
        @Nullable Tradeoff foresight) {
    /** The explanation of a team with no open seat. */
    public Explanation(List<Member> members, List<MissingSkill> missing) {
        this(members, missing, List.of(), List.of(), false, null);
    }

    /**
     * What one member brings.
     *
     * @param skills the task's skills that this member has
     * @param unique those that no other member has
     * @param cost how much the team's cost falls without them
     * @param valueLost how much the team's value falls without them
     * @param role the role whose seat they have
     */
    public record Member(
            String id,
            List<String> skills,
            List<String> unique,
            double cost,
            double valueLost,
            @Nullable String role) {
        /** A member with no seat. */
        public Member(String id, List<String> skills, List<String> unique, double cost, double valueLost) {
            this(id, skills, unique, cost, valueLost, null);
        }
    }

    /**
     * The cheapest way to cover a missing skill by adding one expert.
     *
     * @param holders how many experts in the pool have the skill
     * @param expert who adds it at the least cost; null if nobody has it, or all who do are excluded
     * @param cost how much the team's cost rises with them
     * @param valueChange how the team's value changes with them
     * @param breaks the constraints that adding them would break, of {@code budget}, {@code maxSize}, {@code k} and
     *     {@code rules}
     * @param funnel how the holders narrow down; null if the task has no level or filter for the skill
     * @param didYouMean for a skill that nobody has, like spellings that someone does
     */
    public record MissingSkill(
            String skill,
            int holders,
            @Nullable String expert,
            @Nullable Double cost,
            @Nullable Double valueChange,
            List<String> breaks,
            @Nullable Funnel funnel,
            List<String> didYouMean) {
        /** A skill with no level or filter. */
        public MissingSkill(
                String skill,
                int holders,
                @Nullable String expert,
                @Nullable Double cost,
                @Nullable Double valueChange,
                List<String> breaks) {
            this(skill, holders, expert, cost, valueChange, breaks, null, List.of());
        }
    }

    /**
     * How the team differs from the one that the task would have had without foresight.
     *
     * @param valueLost how much lower its value is
     * @param costAdded how much higher its cost is, which is negative where it is cheaper
     */
    public record Tradeoff(List<PassedOver> passedOver, double valueLost, double costAdded) {}

    /** Someone who was saved for later tasks, with their price for this task's load and days, in units of value. */
    public record PassedOver(String expert, double price) {}

    /** Someone who would suit the task and is not free for it. The reason says from when to when. */
    public record Unavailable(String expert, String reason) {}

    /** A role with this many seats left open. */
    public record OpenRole(String role, int open, Funnel funnel) {}

    /**
     * How the pool narrows, one test after another, to those who could meet a need.
     *
     * @param needed how many of them the task needs
     * @param text the same as a sentence
     */
    public record Funnel(List<Step> steps, int needed, String text) {
        /** How many experts pass this test and those before it. */
        public record Step(String test, int experts) {}
    }
}
