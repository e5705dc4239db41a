package dev.muster.core.heuristic;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import org.jspecify.annotations.Nullable;

/** What happens to a heuristic's team before a user sees it. Teams are pool indices. */
public final class Repair {
    /** On so few skills a descent nearly always ends at a best team. */
    private static final int MOST_SKILLS_FOR_DESCENT_ALONE = 24;

    private static final long WORK_FOR_EACH_ENTRY = 1000;

    private Repair() {}

    /** The team itself if it meets the constraints, else one near it that does, or null if none was found. */
    public static int @Nullable [] repair(Problem problem, int[] team, Control control) {
        if (Scorer.isFeasible(problem, team)) {
            return team;
        }
        Instance instance = Presolve.relevant(problem);
        if (instance.isInfeasible()) {
            return null;
        }
        TeamState state = new TeamState(instance);
        state.reset(instance.candidatesOf(team));
        while (!state.isWithinLimits()) {
            state.remove(LocalSearch.leastUseful(state, -1));
        }
        while (state.missingRequired() > 0) {
            int next = LocalSearch.mostUseful(state, -1);
            if (next >= 0 && state.ownRequired(next) > 0) {
                state.add(next);
                continue;
            }
            int spare = LocalSearch.leastUseful(state, -1);
            if (spare < 0 || state.ownRequired(spare) > 0) {
                state = new LocalSearch(instance, state.members()).descend(control);
                break;
            }
            state.remove(spare);
        }
        return state.isFeasible() ? instance.team(state.members()) : null;
    }

    /** A feasible team that is at least as good as this feasible one. */
    public static int[] polish(Problem problem, int[] team, Control control) {
        Instance instance = Presolve.reduced(problem, null, control);
        TeamState state = new LocalSearch(instance, instance.candidatesOf(team)).descend(control);
        if (instance.mostMembers() > MOST_SKILLS_FOR_DESCENT_ALONE) {
            TeamState trial = new TeamState(instance);
            DeepSearch.run(
                    instance,
                    state.members(),
                    problem.options().seed(),
                    WORK_FOR_EACH_ENTRY * instance.entryCount(),
                    control,
                    found -> {
                        trial.reset(found);
                        if (trial.isFeasible() && (!state.isFeasible() || trial.loss() < state.loss())) {
                            state.reset(found);
                            state.removeNeedless();
                        }
                    });
        }
        int[] polished = instance.team(state.members());
        boolean noWorse = state.isFeasible()
                && Scorer.score(problem, polished).value()
                        >= Scorer.score(problem, team).value();
        return noWorse ? polished : team;
    }
}
