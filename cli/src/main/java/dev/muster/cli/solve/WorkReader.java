package dev.muster.cli.solve;

import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Preference;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.pool.Skills;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Fees;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.MisreadSigns;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pool and its tasks, each for what the other needs. A column of the experts becomes an attribute if a task
 * filters by it, so the pool is read a second time if the tasks turn out to name one that the flags did not.
 */
final class WorkReader {
    private final InputFlags files;
    private final TaskFlags flags;
    private final @Nullable Path bookings;
    private final Options options;
    private final Set<String> attributes = new LinkedHashSet<>();
    private final List<Reading> readings = new ArrayList<>();
    private boolean namesNewAttribute;
    private @Nullable String warning;

    WorkReader(InputFlags files, TaskFlags flags, @Nullable Path bookings, Options options) {
        this.files = files;
        this.flags = flags;
        this.bookings = bookings;
        this.options = options;
    }

    /**
     * Says how each file was read, even if a later one is refused.
     *
     * @param readsPool false if the pool is on a server
     * @param unused the experts' fields that the command does not use, whatever the objective
     * @param keepsPool whether the pool will serve other requests too
     */
    RunFlags.Work read(boolean readsPool, Set<String> unused, boolean keepsPool, PrintWriter err) {
        try {
            Task constraints = flags.constraints();
            attributesOf(constraints).forEach(attributes::add);
            boolean usesFees = options.objective().countsFees() || constraints.budget() != null;
            Set<String> spare =
                    new HashSet<>(keepsPool || bookings != null || takesCapacity(constraints) ? Set.of() : unused);
            if (!usesFees && !keepsPool) {
                spare.add("cost");
            }
            Fees fees = !options.objective().countsFees()
                    ? Fees.OPTIONAL
                    : options.goal() == Goal.VALUE ? Fees.NEEDED : Fees.ALL_OR_NONE;
            RunFlags.Work work = attempt(readsPool, fees, spare);
            // Only now is it known whether a task of the file needs a column that may have been dropped.
            boolean mayLackCapacity = work.pool() != null
                    && work.tasks().stream().anyMatch(WorkReader::takesCapacity)
                    && spare.remove("capacity")
                    && readings.get(0).columns().stream()
                            .noneMatch(column -> column.field().equals("capacity"));
            work = namesNewAttribute || mayLackCapacity ? attempt(readsPool, fees, spare) : work;
            Pool pool = work.pool();
            if (pool != null && !files.hasTasks()) {
                warning = MisreadSigns.ofWanted(skillsOf(work.tasks().get(0)), pool);
            }
            return work;
        } finally {
            readings.forEach(reading -> err.println(reading.describe()));
            Optional.ofNullable(warning).ifPresent(err::println);
        }
    }

    private RunFlags.Work attempt(boolean readsPool, Fees fees, Set<String> spare) {
        readings.clear();
        namesNewAttribute = false;
        Importer importer =
                files.importer(readings::add).filteringBy(attributes).notUsing(spare);
        importer = options.foresight() ? importer.expectingDates() : importer;
        Pool pool = readsPool ? importer.pool(files.poolFiles(), fees) : null;
        if (pool != null) {
            // What the objective needs of the pool is no fault of any one task.
            Problem.check(
                    pool,
                    Task.of("any", "any"),
                    options.toBuilder().foresight(false).build());
        }
        Set<String> present = pool == null
                ? Set.of()
                : pool.attributes().names().stream().map(Skills::key).collect(Collectors.toSet());
        List<Task> tasks = new ArrayList<>();
        flags.read(files, importer, task -> {
            if (pool != null) {
                attributesOf(task)
                        .filter(name -> !present.contains(Skills.key(name)))
                        .forEach(name -> namesNewAttribute |= attributes.add(name));
                if (!namesNewAttribute) {
                    Problem.check(pool, task, options);
                }
            }
            tasks.add(task);
        });
        Calendar booked = bookings == null ? Calendar.EMPTY : importer.bookings(files.source(bookings));
        importer.checkNamedColumns();
        return new RunFlags.Work(pool, tasks, options, booked);
    }

    private static boolean takesCapacity(Task task) {
        return task.from() != null || task.to() != null || task.load() != null;
    }

    private static Stream<String> attributesOf(Task task) {
        Stream<String> ofRules = task.rules().stream()
                .flatMap(rule -> Stream.ofNullable(
                        rule instanceof Rule.Same same
                                ? same.attribute()
                                : rule instanceof Rule.Spread spread ? spread.attribute() : null));
        return Stream.of(
                        task.where().keySet().stream(),
                        profilesOf(task).flatMap(profile -> profile.where().keySet().stream()),
                        ofRules)
                .flatMap(Function.identity());
    }

    private static List<String> skillsOf(Task task) {
        return Stream.concat(task.skills().stream(), profilesOf(task).flatMap(profile -> profile.skills().stream()))
                .distinct()
                .toList();
    }

    private static Stream<Profile> profilesOf(Task task) {
        return Stream.of(
                        task.roles().stream().map(Role::profile),
                        task.prefer().stream().map(Preference::profile),
                        task.rules().stream()
                                .flatMap(rule -> rule instanceof Rule.Count count
                                        ? Stream.of(count.profile())
                                        : Stream.<Profile>empty()))
                .flatMap(Function.identity());
    }
}
