package dev.muster.bench.plain;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Preference;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The plain model of a task with roles, levels, filters or rules, under the goal {@code value}. It is written from the
 * task and the pool, and shares nothing with the solvers, so it also checks them.
 *
 * <p>Only experts who pass the task's filters and can help get a variable. Each has another for each role that they fit.
 * {@code same} and {@code spread} choose one value or window, which is tighter than a pair of big-M bounds.
 */
public final class StaffingModel {
    private final BinaryProgram program = new BinaryProgram();
    private final Pool pool;
    private final Task task;
    private final Options options;
    private final IntPredicate admitted;
    private final List<Fitting> preferred;

    /** For each candidate's pool index, the variable that puts them on the team. */
    private final Map<Integer, Integer> members = new HashMap<>();

    public StaffingModel(Pool pool, Task task, Options options) {
        PlainModel.refuseDiameter(options.objective());
        this.pool = pool;
        this.task = task;
        this.options = options;
        Set<Integer> excluded = indices(task.exclude());
        admitted = new Fitting(pool, new Profile(List.of(), Map.of(), task.where(), null))
                .and(expert -> !excluded.contains(expert));
        preferred = task.prefer().stream()
                .map(Preference::profile)
                .map(profile -> new Fitting(pool, profile))
                .toList();
        for (int expert : indices(task.include())) {
            program.row().plus(member(expert), 1).between(1, Double.POSITIVE_INFINITY);
            if (!admitted.test(expert)) {
                program.row().plus(member(expert), 1).atMost(0);
            }
        }
        addSkills();
        addRoles();
        for (Rule rule : task.rules()) {
            if (rule instanceof Rule.Count count && count.least() > 0) {
                candidates(count.profile()).forEach(this::member);
            }
        }
        task.rules().forEach(this::addRule);
        addLimits();
        if (options.objective().sumsPairs()) {
            addPairs();
        }
    }

    /** Whether the task asks for anything that {@link PlainModel} would take from Muster's presolve, or lack. */
    public static boolean isNeededFor(Task task) {
        return task.effort() != null
                || !(task.roles().isEmpty()
                        && task.rules().isEmpty()
                        && task.levels().isEmpty()
                        && task.where().isEmpty()
                        && task.prefer().isEmpty());
    }

    public Verdict solve(GeneralSolver backend, long timeLimitMs) {
        BinaryProgram.Assignment found = program.solve(backend, timeLimitMs, 1);
        BitSet ones = found.ones();
        return new Verdict(ones == null ? Double.NEGATIVE_INFINITY : program.worthOf(ones), found.proven());
    }

    private void addSkills() {
        for (int at = 0; at < task.skills().size(); at++) {
            String skill = task.skills().get(at);
            Double level = task.levels().get(skill);
            Profile holder = level == null ? Profile.of(skill) : Profile.of().withLevel(skill, level);
            BinaryProgram.Row covered =
                    program.row().plus(program.variable(options.lambda() * task.weight(at), task.isRequired(at)), 1);
            candidates(holder).forEach(expert -> covered.plus(member(expert), -1));
            covered.atMost(0);
        }
    }

    private void addRoles() {
        Map<Integer, BinaryProgram.Row> seatsTaken = new HashMap<>();
        for (Role role : task.roles()) {
            BinaryProgram.Row filled = program.row();
            candidates(role.profile()).forEach(expert -> {
                int seated = program.variable(options.lambda() * role.weight());
                filled.plus(seated, 1);
                seatsTaken.computeIfAbsent(expert, unused -> program.row()).plus(seated, 1);
            });
            filled.between(role.optional() ? 0 : role.count(), role.count());
        }
        seatsTaken.forEach((expert, seats) -> seats.plus(member(expert), -1).atMost(0));
    }

    private void addRule(Rule rule) {
        if (rule instanceof Rule.Count count) {
            Fitting fitting = new Fitting(pool, count.profile());
            BinaryProgram.Row counted = program.row();
            members.forEach((expert, chosen) -> {
                if (fitting.test(expert)) {
                    counted.plus(chosen, 1);
                }
            });
            counted.between(count.least(), count.max() == null ? Double.POSITIVE_INFINITY : count.most());
        } else if (rule instanceof Rule.Same same) {
            shareOne(pool.attributes().named(same.attribute())::values);
        } else if (rule instanceof Rule.Spread spread) {
            var attribute = pool.attributes().named(spread.attribute());
            double[] starts = members.keySet().stream()
                    .mapToDouble(attribute::number)
                    .distinct()
                    .toArray();
            shareOne(expert -> IntStream.range(0, starts.length)
                    .filter(window -> {
                        double above = attribute.number(expert) - starts[window];
                        return above >= 0 && above <= spread.max() + 1e-9;
                    })
                    .toArray());
        }
    }

    /** At most one group is chosen, and every member is in it. */
    private void shareOne(IntFunction<int[]> groupsOf) {
        Map<Integer, Integer> groups = new HashMap<>();
        members.forEach((expert, chosen) -> {
            BinaryProgram.Row belongs = program.row().plus(chosen, 1);
            Arrays.stream(groupsOf.apply(expert))
                    .distinct()
                    .forEach(group -> belongs.plus(groups.computeIfAbsent(group, unused -> program.variable(0)), -1));
            belongs.atMost(0);
        });
        BinaryProgram.Row taken = program.row();
        groups.values().forEach(group -> taken.plus(group, 1));
        taken.atMost(1);
    }

    private void addLimits() {
        int most = requireNonNullElse(task.maxSize(), Integer.MAX_VALUE);
        most = options.objective() == Objective.MAX_K_COVER ? Math.min(most, options.k()) : most;
        if (most < members.size()) {
            BinaryProgram.Row size = program.row();
            members.values().forEach(chosen -> size.plus(chosen, 1));
            size.atMost(most);
        }
        Double budget = task.budget();
        if (budget != null) {
            BinaryProgram.Row fees = program.row();
            members.forEach((expert, chosen) -> fees.plus(chosen, fee(expert)));
            fees.atMost(budget);
        }
    }

    private void addPairs() {
        List<Integer> experts = List.copyOf(members.keySet());
        for (int a = 0; a < experts.size(); a++) {
            for (int b = 0; b < a; b++) {
                program.chargeForBoth(
                        member(experts.get(a)), member(experts.get(b)), pool.pairCost(experts.get(a), experts.get(b)));
            }
        }
    }

    private int member(int expert) {
        return members.computeIfAbsent(expert, unused -> {
            double charge = options.objective().countsFees() ? fee(expert) : 0;
            for (int at = 0; at < preferred.size(); at++) {
                charge += preferred.get(at).test(expert)
                        ? 0
                        : task.prefer().get(at).penalty();
            }
            return program.variable(-charge);
        });
    }

    private double fee(int expert) {
        return pool.fee(expert) * requireNonNullElse(task.effort(), 1.0);
    }

    private IntStream candidates(Profile profile) {
        return new Fitting(pool, profile).experts().filter(admitted);
    }

    private Set<Integer> indices(List<String> ids) {
        return ids.stream().map(pool::indexOf).collect(Collectors.toSet());
    }
}
