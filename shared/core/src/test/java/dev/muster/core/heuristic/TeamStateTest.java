package dev.muster.core.heuristic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TeamStateTest {
    @ParameterizedTest
    @EnumSource
    void anyRunOfMovesKeepsTheCountsRightAndTheGainsTrue(Objective objective) {
        for (int seed = 0; seed < 600; seed++) {
            Problem problem = seed < 300
                    ? RandomProblems.problem(seed, objective, seed % 2 == 1)
                    : RandomStaffing.problem(seed, objective, Goal.VALUE);
            Instance instance = Presolve.relevant(problem);
            TeamState team = new TeamState(instance);
            SplittableRandom random = new SplittableRandom(seed);
            for (int move = 0; move < 30 && instance.candidateCount() > 0; move++) {
                move(team, random);
                team.checkConsistency();
                int[] members = instance.team(team.members());
                assertThat(team.value())
                        .as("seed %d", seed)
                        .isCloseTo(Scorer.score(problem, members).value(), within(1e-8));
                assertThat(team.isFeasible() && !instance.isHopeless())
                        .as("seed %d", seed)
                        .isEqualTo(Scorer.isFeasible(problem, members));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void localSearchLeavesItsTeamConsistent(Objective objective) {
        for (int seed = 0; seed < 200; seed++) {
            Instance instance = Presolve.relevant(
                    seed % 2 == 0
                            ? RandomProblems.problem(seed, objective, true)
                            : RandomStaffing.problem(seed, objective, Goal.VALUE));
            TeamState team = new LocalSearch(instance, new int[0]).descend(Control.within(60_000));
            team.checkConsistency();
            assertThat(team.isWithinLimits() || instance.isHopeless()).isTrue();
        }
    }

    private static void move(TeamState team, SplittableRandom random) {
        int candidates = team.instance().candidateCount();
        int candidate = random.nextInt(candidates);
        switch (random.nextInt(10)) {
            case 0 -> team.reset(random.ints(3, 0, candidates).distinct().toArray());
            case 1 -> team.removeNeedless();
            default -> {
                double before = team.value();
                double gain = team.contains(candidate) ? -team.gain(candidate) : team.gain(candidate);
                if (team.contains(candidate)) {
                    team.remove(candidate);
                } else {
                    team.add(candidate);
                }
                assertThat(team.value() - before).isCloseTo(gain, within(1e-8));
            }
        }
    }
}
