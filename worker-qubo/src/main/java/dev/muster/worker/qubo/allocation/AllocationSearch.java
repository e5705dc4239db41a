package dev.muster.worker.qubo.allocation;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.Allocation;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.core.explain.Explainer;
import dev.muster.core.explain.Notes;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.problem.Scorer;
import dev.muster.core.problem.Valuation;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of an allocation.
 *
 * <p>It starts from first come, first served. Then, for each {@link TaskGroup}: {@link Pricing} gives a bound and better
 * plans, {@link JointModel} combines their teams and tries for a proof where the group is small enough, and
 * {@link EjectionChains} improves the plan for the rest of the time.
 */
public final class AllocationSearch {
    private static final int MOST_TASKS_TO_COMBINE = 400;
    private static final long MOST_VARIABLES_TO_PROVE = 20_000;
    /** Only the whole model can tell an infeasible allocation from a hard one, so it is worth a larger one. */
    private static final long MOST_VARIABLES_TO_PLACE = 500_000;

    private static final int MOST_SKILLS_SURELY_QUICK = 24;
    private static final long NANOS_BETWEEN_REPORTS = TimeUnit.SECONDS.toNanos(1);

    private final List<Problem> problems;
    private final Control control;
    private final Consumer<Allocation> progress;
    private final Assignment assignment;
    private final List<TaskGroup> groups;
    /** By task: its answer if it had the pool to itself. */
    private final Answer[] alone;

    private long lastReportNanos = -NANOS_BETWEEN_REPORTS;

    public AllocationSearch(List<Problem> asked, int maxLoad, Control control, Consumer<Allocation> progress) {
        problems = valuedAlike(asked);
        this.control = control.listening(null);
        this.progress = progress;
        assignment = new Assignment(problems, maxLoad);
        groups = TaskGroup.split(assignment);
        alone = new Answer[problems.size()];
    }

    public Allocation run() {
        String impossible = Shortages.overbooked(assignment);
        boolean maybeSlow = problems.stream()
                .anyMatch(problem ->
                        problem.objective().needsPairCosts() || problem.skillCount() > MOST_SKILLS_SURELY_QUICK);
        if (impossible == null && maybeSlow) {
            giveQuickTeams();
        }
        Control time = maybeSlow ? control.share(0.25) : control;
        for (int task = 0; task < problems.size() && impossible == null; task++) {
            impossible = start(task, maybeSlow ? turn(time, problems.size() - task) : time, !maybeSlow);
        }
        if (impossible != null) {
            return Allocation.without(Status.INFEASIBLE, impossible);
        }
        for (TaskGroup group : groups) {
            group.keepIfBetter();
            group.tightenBound(Arrays.stream(group.tasks)
                    .mapToDouble(task -> alone[task].bound())
                    .sum());
            group.onBetter(this::report);
        }
        report();
        List<TaskGroup> open =
                groups.stream().filter(group -> !group.isProven()).toList();
        double tasksLeft = open.stream().mapToInt(group -> group.tasks.length).sum();
        for (TaskGroup group : open) {
            if (!improve(group, control.share(group.tasks.length / tasksLeft))) {
                return Allocation.without(
                        Status.INFEASIBLE, Shortages.tooLittleCapacity(JointModel.conflict(group, control)));
            }
            tasksLeft -= group.tasks.length;
        }
        boolean cancelled = control.isCancelled() && !groups.stream().allMatch(TaskGroup::isProven);
        if (groups.stream().allMatch(TaskGroup::isComplete)) {
            return allocation(cancelled ? Status.CANCELLED : Status.DONE);
        }
        return cancelled
                ? Allocation.without(Status.CANCELLED, null)
                : Allocation.without(
                        Status.FAILED,
                        "found no allocation that meets every task's constraints, though one may exist; raise timeLimitMs");
    }

    /** Under the goal {@code coverage}, weight in one task must outweigh the costs of all. */
    private static List<Problem> valuedAlike(List<Problem> problems) {
        if (problems.get(0).options().goal() == Goal.VALUE) {
            return problems;
        }
        Valuation shared = Valuation.ofCoverage(problems);
        return problems.stream().map(problem -> problem.valuedBy(shared)).toList();
    }

    /** Gives every task a greedy team before any gets a search, and then each an equal turn to improve on it. */
    private void giveQuickTeams() {
        IntStream.range(0, problems.size()).forEach(task -> assignment.assignQuickly(task, control));
        Control time = control.share(0.5);
        for (int task = 0; task < problems.size() && !time.shouldStop(); task++) {
            assignment.reassign(task, 0, turn(time, problems.size() - task));
        }
    }

    /** A control under which one search takes about an equal part of the time that is left. */
    private Control turn(Control time, int turnsLeft) {
        return time.share(Math.min(1, 1 / assignment.shareOfOneSearch() / turnsLeft));
    }

    /** Finds what the task could get alone, and may assign it on arrival. Returns the reason if it would be infeasible even alone. */
    private @Nullable String start(int task, Control time, boolean assigns) {
        alone[task] = assignment.search(task, expert -> 0, time);
        Offer best = assignment.offer(task, alone[task].team());
        if (best == null && alone[task].proven()) {
            Problem problem = problems.get(task);
            return "task " + quote(problem.task().id()) + " is infeasible: "
                    + Matcher.finish(problem, alone[task], control).reason();
        }
        if (assigns && (best == null || !assignment.assignThoseWithRoom(task, best))) {
            assignment.reassign(task, 0, control);
        }
        return null;
    }

    /** Returns false if the group is proven infeasible. */
    private boolean improve(TaskGroup group, Control time) {
        SplittableRandom random = new SplittableRandom(problems.get(0).options().seed());
        boolean combines = group.tasks.length <= MOST_TASKS_TO_COMBINE;
        Pricing pricing = new Pricing(group, random, combines);
        EjectionChains chains = new EjectionChains(group, random);
        if (combines) {
            pricing.run(time.share(0.3));
        } else {
            pricing.auction(time.share(0.6));
            group.tightenBound(pricing.relax(time.share(0.5)));
        }
        if (isOpen(group, time)) {
            pricing.plan(time);
            chains.run(20, time.share(0.1));
        }
        if (combines && isOpen(group, time)) {
            JointModel.combine(group, pricing.offers(), time.share(0.4));
        }
        if (isOpen(group, time)
                && JointModel.fits(group, group.isComplete() ? MOST_VARIABLES_TO_PROVE : MOST_VARIABLES_TO_PLACE)
                && !JointModel.prove(group, time.share(0.8))) {
            return false;
        }
        chains.run(Long.MAX_VALUE, time);
        return true;
    }

    private static boolean isOpen(TaskGroup group, Control time) {
        return !group.isProven() && !time.shouldStop();
    }

    private void report() {
        if (control.elapsedNanos() - lastReportNanos >= NANOS_BETWEEN_REPORTS
                && groups.stream().allMatch(TaskGroup::isComplete)) {
            progress.accept(allocation(Status.RUNNING));
            lastReportNanos = control.elapsedNanos();
        }
    }

    /** The tasks under the valuation that they share. */
    List<Problem> problems() {
        return problems;
    }

    /** What the teams of any allocation of the same tasks are worth to this search. */
    double worth(Allocation allocation) {
        return worth(offers(allocation));
    }

    /** Another search's teams for the same tasks, with the bounds and proofs of this one, which must have run. */
    Allocation restated(Allocation other) {
        Offer[] plan = offers(other);
        double bound = groups.stream().mapToDouble(TaskGroup::bound).sum();
        Offer[] own = groups.stream().allMatch(TaskGroup::isProven) ? plan() : null;
        double best = own == null ? bound : worth(own);
        return allocation(other.status(), plan, own != null && worth(plan) >= Amounts.floor(best), best);
    }

    private static double worth(Offer[] plan) {
        return Arrays.stream(plan).mapToDouble(Offer::value).sum();
    }

    private Offer[] offers(Allocation allocation) {
        Offer[] offers = new Offer[problems.size()];
        for (int task = 0; task < offers.length; task++) {
            int[] team = requireNonNull(allocation.teams().get(task).team()).members().stream()
                    .mapToInt(problems.get(task).pool()::indexOf)
                    .toArray();
            offers[task] = requireNonNull(assignment.offer(task, team));
        }
        return offers;
    }

    private Offer[] plan() {
        Offer[] plan = new Offer[problems.size()];
        for (TaskGroup group : groups) {
            for (int position = 0; position < group.tasks.length; position++) {
                plan[group.tasks[position]] = requireNonNull(group.planned(position));
            }
        }
        return plan;
    }

    private Allocation allocation(Status status) {
        return allocation(
                status,
                plan(),
                groups.stream().allMatch(TaskGroup::isProven),
                groups.stream().mapToDouble(TaskGroup::bound).sum());
    }

    private Allocation allocation(Status status, Offer[] plan, boolean proven, double worthBound) {
        Result[] teams = new Result[plan.length];
        Arrays.setAll(teams, task -> result(task, plan[task]).withStatus(status, null));
        double value = 0;
        double magnitude = 0;
        for (Result team : teams) {
            value += requireNonNull(team.team()).value();
            magnitude += Math.abs(team.team().value());
        }
        value = Amounts.clean(value, magnitude);
        Valuation valuation = problems.get(0).valuation();
        double bound = proven
                ? value
                : valuation.valueBound(
                        worthBound,
                        value,
                        problems.stream().mapToDouble(Scorer::totalWeight).sum());
        return new Allocation(
                status,
                value,
                Double.isFinite(bound) ? bound : null,
                proven || (valuation.memberCharge() > 0 && bound == value),
                control.elapsedMs(),
                null,
                List.of(teams));
    }

    /** A team's own {@code optimal} and {@code bound} compare it with the best that its task could get alone. */
    private Result result(int task, Offer offer) {
        Offer best = assignment.offer(task, alone[task].team());
        boolean lostNothing = alone[task].proven() && best != null && offer.value() >= best.value();
        Problem problem = problems.get(task);
        if (offer.team().length > 0 || !problem.task().optional()) {
            return Matcher.finish(problem, Answer.of(offer.team(), lostNothing, alone[task].bound()), control)
                    .withSolveMs(0);
        }
        double bound =
                lostNothing ? 0 : problem.valuation().valueBound(alone[task].bound(), 0, Scorer.totalWeight(problem));
        Team nobody = Scorer.score(problem, offer.team());
        return new Result(
                problem.task().id(),
                Status.DONE,
                nobody,
                lostNothing,
                Double.isFinite(bound) ? bound : null,
                SolverName.EXACT,
                0,
                null,
                List.of(),
                List.of(),
                problem.options().explain() ? Explainer.explain(problem, offer.team(), control) : null,
                Notes.added(Report.NONE, problem, nobody, lostNothing),
                true);
    }
}
