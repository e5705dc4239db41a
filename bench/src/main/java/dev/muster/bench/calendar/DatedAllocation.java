package dev.muster.bench.calendar;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.muster.bench.data.MadeUpBookings;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.DateRange;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.worker.qubo.Allocator;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;

/**
 * A quarter's projects at a made-up firm. Experts have levels, 40 hours a week and, one in four, a holiday. Each task
 * is optional, has one to three roles of one or two seats, and takes 10, 20 or 40 hours for one to eight weeks.
 */
final class DatedAllocation {
    private static final int HOURS = 40;
    private static final int DAYS = 90;

    /** The dearest fee, so that every seat is worth filling and most of the value depends on who gets whom. */
    private static final double LAMBDA = 100;

    private final SplittableRandom random = new SplittableRandom(0);
    private final Pool pool;
    private final List<Task> tasks;

    private DatedAllocation(int count) {
        MadeUpMarket market = new MadeUpMarket(Math.max(10, count / 5), 0);
        pool = Pool.of(market.experts(5 * count).map(this::employed).toArray(Expert[]::new));
        tasks = market.tasks(count, 1, 3).map(this::staffed).toList();
    }

    static void run(int count, long limitMs, ObjDoubleConsumer<String> figures) {
        DatedAllocation firm = new DatedAllocation(count);
        Options options = Options.builder().lambda(LAMBDA).timeLimitMs(limitMs).build();
        List<Problem> problems = firm.tasks.stream()
                .map(task -> Problem.of(firm.pool, task, options))
                .toList();
        double alone = problems.stream()
                .map(problem ->
                        Matcher.exact().match(problem, Control.within(limitMs)).team())
                .mapToDouble(team -> team == null ? 0 : Math.max(0, team.value()))
                .sum();
        Allocation allocation = Allocator.allocate(problems, Integer.MAX_VALUE, Control.within(limitMs), better -> {});
        firm.check(allocation);
        double bound = requireNonNull(allocation.bound());
        figures.accept("value of " + count + " tasks if none competed", alone);
        figures.accept("allocated on " + firm.pool.size() + " experts", allocation.value());
        figures.accept("bound", bound);
        figures.accept("gap, %", 100 * (bound - allocation.value()) / bound);
        figures.accept("tasks left out", (double)
                allocation.teams().stream().filter(Result::unstaffed).count());
        figures.accept("seconds", allocation.solveMs() / 1e3);
    }

    private Expert employed(Expert expert) {
        LocalDate holiday = MadeUpBookings.FIRST_DAY.plusDays(random.nextInt(DAYS));
        return expert.toBuilder()
                .capacity(HOURS)
                .levels(expert.skills().stream().collect(toMap(skill -> skill, skill -> (double) random.nextInt(1, 6))))
                .away(random.nextInt(4) == 0 ? List.of(new DateRange(holiday, holiday.plusDays(9))) : List.of())
                .build();
    }

    private Task staffed(Task plain) {
        List<Role> roles = plain.skills().stream()
                .map(skill ->
                        Role.of(skill, random.nextInt(1, 3), Profile.of(skill).withLevel(skill, random.nextInt(1, 5))))
                .toList();
        LocalDate from = MadeUpBookings.FIRST_DAY.plusDays(random.nextInt(DAYS));
        return Task.builder(plain.id(), List.of())
                .roles(roles)
                .optional(true)
                .from(from)
                .to(from.plusWeeks(random.nextInt(1, 9)).minusDays(1))
                .load(HOURS >> random.nextInt(3))
                .build();
    }

    /** Counts hours day by day, and works the value out again. */
    private void check(Allocation allocation) {
        if (allocation.teams().size() != tasks.size()) {
            throw new IllegalStateException("the allocation is " + allocation.status() + ": " + allocation.reason());
        }
        Map<Map.Entry<String, LocalDate>, Integer> hours = new HashMap<>();
        double value = 0;
        for (int at = 0; at < tasks.size(); at++) {
            Task task = tasks.get(at);
            Team team = requireNonNull(allocation.teams().get(at).team());
            if (!team.members().isEmpty()
                    && team.seats().size()
                            != task.roles().stream().mapToInt(Role::count).sum()) {
                throw new IllegalStateException(task.id() + " has an open seat");
            }
            value += LAMBDA * team.seats().size();
            for (String id : team.members()) {
                Expert expert = pool.expert(pool.indexOf(id));
                value -= requireNonNull(expert.cost());
                requireNonNull(task.from())
                        .datesUntil(requireNonNull(task.to()).plusDays(1))
                        .forEach(day -> {
                            if (hours.merge(Map.entry(id, day), requireNonNull(task.load()), Integer::sum) > HOURS
                                    || expert.away().stream()
                                            .anyMatch(away -> !day.isBefore(away.from()) && !day.isAfter(away.to()))) {
                                throw new IllegalStateException(id + " is not free for " + task.id() + " on " + day);
                            }
                        });
            }
        }
        if (Math.abs(value - allocation.value()) > 1e-6) {
            throw new IllegalStateException("the teams are worth " + value + ", not " + allocation.value());
        }
    }
}
