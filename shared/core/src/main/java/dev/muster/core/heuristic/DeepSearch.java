package dev.muster.core.heuristic;

import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Lagrangian;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Local search that can leave a local optimum, by the method that suits the instance. Teams are candidates. */
public final class DeepSearch {
    /** With fewer candidates for each skill, a core would save little. */
    private static final int CANDIDATES_PER_SKILL_FOR_A_CORE = 3;

    /** How many holders of each skill a core has. */
    private static final int CORE_WIDTH = 12;

    private static final long MOST_WORK_FOR_A_CORE = 150_000_000;

    private DeepSearch() {}

    /** A team by gain for cost. It keeps to the limits, but may lack something that is required, and ignores the diameter. */
    public static int[] firstTeam(Instance instance, Control control) {
        Effort effort = new Effort(Long.MAX_VALUE, control);
        if (instance.requirements() != null) {
            return new RuinAndRecreate(instance, new SplittableRandom(0)).firstTeam(effort);
        }
        CostedCover team = new CostedCover(instance);
        team.fill(effort);
        return team.table.members.toArray();
    }

    /**
     * Improves on a team until it has done this much work or is told to stop. With a limit in work, the same seed gives
     * the same teams on every machine.
     *
     * @param onBetter hears of better and better teams, which it must check, since rounding may have let one pass a limit
     */
    public static void run(
            Instance instance, int[] start, long seed, long workLimit, Control control, Consumer<int[]> onBetter) {
        if (instance.candidateCount() == 0 || instance.isInfeasible() || control.shouldStop()) {
            return;
        }
        SplittableRandom random = new SplittableRandom(seed);
        Effort effort = new Effort(workLimit, control);
        if (instance.requirements() != null || instance.takesDiameter()) {
            new RuinAndRecreate(instance, random).run(start, effort, onBetter);
        } else if (instance.hasPairs()
                || instance.feeLimit() < Double.POSITIVE_INFINITY
                || instance.sizeLimit() < instance.skillCount()) {
            CostedCover team = new CostedCover(instance);
            team.reset(start);
            new SwapSearch(team, random).run(effort, onBetter);
        } else {
            new RowWeighting(instance, core(instance, start, workLimit, control), random).run(start, effort, onBetter);
        }
    }

    /** Where fees are equal, reduced costs say little about who is in a best team, so everyone stays. */
    private static int[] core(Instance instance, int[] start, long workLimit, Control control) {
        IntStream everyone = IntStream.range(0, instance.candidateCount());
        if (instance.candidateCount() <= CANDIDATES_PER_SKILL_FOR_A_CORE * instance.skillCount()
                || IntStream.range(0, instance.candidateCount())
                        .allMatch(candidate -> instance.cost(candidate) == instance.cost(0))) {
            return everyone.toArray();
        }
        TeamState team = new TeamState(instance);
        team.reset(start);
        Lagrangian prices = new Lagrangian(instance);
        prices.climb(team.loss(), Math.min(workLimit, MOST_WORK_FOR_A_CORE), control);

        return IntStream.concat(Arrays.stream(start), Arrays.stream(prices.core(CORE_WIDTH)))
                .sorted()
                .distinct()
                .toArray();
    }
}
