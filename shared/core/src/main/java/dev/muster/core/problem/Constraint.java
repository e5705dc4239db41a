package dev.muster.core.problem;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Pool;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of constraint that a task can carry. Each says here how a reason names its parts, how a task is made
 * without some of them and, if it only narrows the choice of experts, whom it lets through.
 */
public enum Constraint {
    EXCLUDE {
        @Override
        public List<String> parts(Task task) {
            return quoted("exclude", task.exclude());
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().exclude(those(task.exclude(), kept)).build();
        }
    },
    INCLUDE {
        @Override
        public List<String> parts(Task task) {
            return quoted("include", task.include());
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().include(those(task.include(), kept)).build();
        }
    },
    REQUIRED {
        @Override
        public List<String> parts(Task task) {
            return quoted("required", task.required());
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().required(those(task.required(), kept)).build();
        }
    },
    LEVELS {
        @Override
        public List<String> parts(Task task) {
            return task.levels().entrySet().stream()
                    .map(entry -> "level " + Amounts.text(entry.getValue()) + " of " + quote(entry.getKey()))
                    .toList();
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().levels(those(task.levels(), kept)).build();
        }
    },
    WHERE {
        @Override
        public List<String> parts(Task task) {
            return task.where().entrySet().stream()
                    .map(entry -> "where " + Wording.of(entry.getKey(), entry.getValue()))
                    .toList();
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().where(those(task.where(), kept)).build();
        }

        @Override
        @Nullable
        IntPredicate filter(Pool pool, Task task) {
            return task.where().isEmpty() ? null : Need.matching(pool, task.where());
        }
    },
    ROLES {
        @Override
        public List<String> parts(Task task) {
            return quoted("role", task.roles().stream().map(Role::id).toList());
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().roles(those(task.roles(), kept)).build();
        }
    },
    RULES {
        @Override
        public List<String> parts(Task task) {
            return IntStream.range(0, task.rules().size())
                    .mapToObj(at ->
                            "rule " + (at + 1) + " (" + Wording.of(task.rules().get(at)) + ")")
                    .toList();
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return task.toBuilder().rules(those(task.rules(), kept)).build();
        }

        @Override
        @Nullable
        IntPredicate filter(Pool pool, Task task) {
            IntPredicate all = null;
            for (int at = 0; at < task.rules().size(); at++) {
                Agreement agreement = Agreement.of(pool, task.rules().get(at));
                all = agreement == null ? all : Need.both(all, agreement::admits);
            }
            return all;
        }
    },
    BUDGET {
        @Override
        public List<String> parts(Task task) {
            Double budget = task.budget();
            return budget == null ? List.of() : List.of("budget " + Amounts.text(budget));
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return kept.test(0) ? task : task.toBuilder().budget(null).build();
        }
    },
    MAX_SIZE {
        @Override
        public List<String> parts(Task task) {
            return task.maxSize() == null ? List.of() : List.of("maxSize " + task.maxSize());
        }

        @Override
        public Task keeping(Task task, IntPredicate kept) {
            return kept.test(0) ? task : task.toBuilder().maxSize(null).build();
        }
    };

    private static final Constraint[] ALL = values();

    /** The name of each part that could be dropped by itself, such as {@code exclude "ana"}. */
    public abstract List<String> parts(Task task);

    /** The task with only some of these {@link #parts}, chosen by position, and all else as it was. */
    public abstract Task keeping(Task task, IntPredicate kept);

    /** Who may be on the team, by pool index; null if this constraint lets everyone through. */
    @Nullable
    IntPredicate filter(Pool pool, Task task) {
        return null;
    }

    /** Who is free and passes every {@link #filter}, or is kept on from a booking; null if everyone does. */
    public static @Nullable IntPredicate filterOf(Pool pool, Task task, @Nullable IntPredicate free, Set<String> kept) {
        IntPredicate all = null;
        for (Constraint constraint : ALL) {
            all = Need.both(all, constraint.filter(pool, task));
        }
        all = Need.both(all, free);
        if (all == null || kept.isEmpty()) {
            return all;
        }
        int[] staying = kept.stream().mapToInt(pool::indexOf).sorted().toArray();
        return all.or(expert -> Arrays.binarySearch(staying, expert) >= 0);
    }

    private static List<String> quoted(String field, List<String> names) {
        return names.stream().map(name -> field + " " + quote(name)).toList();
    }

    private static <T> List<T> those(List<T> parts, IntPredicate kept) {
        return IntStream.range(0, parts.size())
                .filter(kept)
                .mapToObj(parts::get)
                .toList();
    }

    private static <T> Map<String, T> those(Map<String, T> parts, IntPredicate kept) {
        Map<String, T> those = new LinkedHashMap<>();
        those(List.copyOf(parts.keySet()), kept).forEach(key -> those.put(key, parts.get(key)));
        return those;
    }
}
