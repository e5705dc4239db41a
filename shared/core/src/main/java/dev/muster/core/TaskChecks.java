package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses a task that makes no sense on any pool, or that is past a limit. */
final class TaskChecks {
    private static final int MOST_ROLES = Long.SIZE;
    private static final int MOST_SEATS = 1000;
    private static final int MOST_RULES = 2000;
    private static final int MOST_PREFERENCES = 100;
    private static final int LAST_YEAR = 9999;

    private TaskChecks() {}

    static @Nullable Double amount(String id, String field, @Nullable Double amount) {
        return amount == null ? null : (Double) Amounts.checked("task " + quote(id) + ": " + field, amount);
    }

    static Task checked(Task task) {
        checkMembers(task);
        checkDates(task);
        if (!task.roles().isEmpty() || !task.rules().isEmpty() || !task.prefer().isEmpty()) {
            checkStaffing(task);
        }
        return task;
    }

    static BadInputException refusal(String id, String detail) {
        return new BadInputException("invalid-value", "task " + quote(id) + ": " + detail);
    }

    private static void checkMembers(Task task) {
        checkAtLeast(task, "maxSize", task.maxSize(), 0);
        if (!task.include().isEmpty()) {
            Set<String> excluded = new HashSet<>(task.exclude());
            for (String expert : task.include()) {
                if (excluded.contains(expert)) {
                    throw refusal(task.id(), "expert " + quote(expert) + " is in both include and exclude");
                }
            }
        }
    }

    private static void checkDates(Task task) {
        LocalDate from = task.from();
        LocalDate to = task.to();
        checkYear(task, "from", from);
        checkYear(task, "to", to);
        if (from != null && to != null && to.isBefore(from)) {
            throw refusal(task.id(), "to, " + to + ", is before from, " + from);
        }
        checkAtLeast(task, "load", task.load(), 1);
        checkAtLeast(task, "maxAwayDays", task.maxAwayDays(), 0);
    }

    private static void checkStaffing(Task task) {
        checkAtMost(task, "roles", task.roles().size(), MOST_ROLES);
        checkAtMost(
                task,
                "seats in its roles",
                task.roles().stream().mapToLong(Role::count).sum(),
                MOST_SEATS);
        checkAtMost(task, "rules", task.rules().size(), MOST_RULES);
        checkAtMost(task, "entries in prefer", task.prefer().size(), MOST_PREFERENCES);
        Set<String> ids = new HashSet<>();
        for (Role role : task.roles()) {
            if (!ids.add(role.id())) {
                throw refusal(task.id(), "roles has the id " + quote(role.id()) + " twice");
            }
        }
        for (Rule rule : task.rules()) {
            checkAtMost(
                    task, "members as a rule's min", rule instanceof Rule.Count count ? count.least() : 0, MOST_SEATS);
        }
    }

    private static void checkYear(Task task, String field, @Nullable LocalDate day) {
        if (day != null && (day.getYear() < 1 || day.getYear() > LAST_YEAR)) {
            throw refusal(task.id(), field + " must be in the years 1 to " + LAST_YEAR + ", but is " + day);
        }
    }

    private static void checkAtLeast(Task task, String field, @Nullable Integer value, int least) {
        if (value != null && value < least) {
            throw refusal(
                    task.id(),
                    field + (least == 0 ? " must not be negative" : " must be at least " + least) + ", but is "
                            + value);
        }
    }

    private static void checkAtMost(Task task, String what, long count, int most) {
        if (count > most) {
            throw refusal(task.id(), "has " + count + " " + what + ", and the limit is " + most);
        }
    }
}
