package dev.muster.core.heuristic;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Local search for roles, rules and the diameter, which only {@link TeamState} can follow. Each round drops a few members
 * and refills the team by gain for cost, with some noise. A worse team is kept too, if it is close to the best.
 */
final class RuinAndRecreate {
    private static final double NOISE = 0.25;
    /** How much worse than the best a kept team may be, in losses of an average member. */
    private static final double TOLERANCE = 0.3;

    private final Instance instance;
    private final TeamState team;
    private final SplittableRandom random;
    private long work;

    RuinAndRecreate(Instance instance, SplittableRandom random) {
        this.instance = instance;
        this.random = random;
        team = new TeamState(instance);
    }

    int[] firstTeam(Effort effort) {
        recreate(0, effort);
        return team.members();
    }

    /** Reports each feasible team that beats all before it. */
    void run(int[] start, Effort effort, Consumer<int[]> onBetter) {
        int[] current = start;
        int leastMissing = Integer.MAX_VALUE;
        double leastLoss = Double.POSITIVE_INFINITY;
        for (long round = 0; !effort.isSpent(work); round++) {
            team.reset(current);
            if (round > 0) {
                ruin();
            }
            recreate(round == 0 ? 0 : NOISE, effort);
            LocalSearch.trim(team, -1);
            work += 10L * (instance.skillCount() + 10) + 20L * team.size() * team.size();
            int missing = team.missingRequired();
            double loss = team.loss();
            if (missing < leastMissing || (missing == leastMissing && loss < Amounts.floor(leastLoss))) {
                leastMissing = missing;
                leastLoss = loss;
                if (team.isFeasible()) {
                    onBetter.accept(team.members());
                }
            }
            if (missing == leastMissing
                    && (missing > 0
                            || loss <= leastLoss * (1 + TOLERANCE * random.nextDouble() / Math.max(1, team.size())))) {
                current = team.members();
            }
        }
    }

    /** Forcing a newcomer in also lets the team move to another group of alike experts. */
    private void ruin() {
        for (int drops = random.nextInt(2 + Math.min(6, team.size() / 3)); drops >= 0 && team.size() > 0; drops--) {
            team.remove(team.member(random.nextInt(team.size())));
        }
        int newcomer = random.nextInt(instance.candidateCount());
        if (!team.contains(newcomer) && random.nextBoolean()) {
            team.add(newcomer);
            while (!team.isWithinLimits()) {
                team.remove(team.member(0));
            }
        }
    }

    private void recreate(double noise, Effort effort) {
        while (true) {
            boolean lacking = team.missingRequired() > 0;
            int best = -1;
            double bestRate = 0;
            for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
                work += 20 + (instance.hasPairs() ? 20L * team.size() : 0);
                if (effort.isSpent(work)) {
                    return;
                }
                double rate = team.contains(candidate) ? 0 : rate(candidate, lacking);
                if (rate > bestRate) {
                    rate *= 1 - noise * random.nextDouble();
                    if (rate > bestRate && team.fits(candidate)) {
                        best = candidate;
                        bestRate = rate;
                    }
                }
            }
            if (best < 0) {
                return;
            }
            team.add(best);
        }
    }

    /** While something required is lacking, only that counts as gain. */
    private double rate(int candidate, boolean lacking) {
        double gain = lacking ? team.ownRequired(candidate) : team.ownPrize(candidate);
        if (gain == 0) {
            return 0;
        }
        double cost = team.ownCost(candidate);
        double spent = cost + (instance.feeLimit() < Double.POSITIVE_INFINITY ? instance.fee(candidate) : 0);
        return lacking || gain > cost ? gain / Math.max(1e-100, spent) : 0;
    }
}
