package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.FileProblem;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Source;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads pools and tasks from CSV, xlsx, JSON and JSON Lines files. A refusal is a {@link BadInputException}, whose list
 * {@link FileProblem#of} gives. Where options can settle it, they are tried, and become its {@link Suggestion}.
 *
 * <p>Each file is read at least twice: once to decide how each column is written, and once for its values. Use one
 * importer for files that belong together, as it holds them to one currency. Not thread-safe.
 */
public final class Importer {
    /** Each attempt settles at least one kind of problem, and may uncover the next. */
    private static final int MOST_ATTEMPTS = 10;

    private final Limits limits;
    private final Consumer<Reading> listener;
    private final Set<String> taken = new HashSet<>();
    private ReadOptions options;
    private Set<String> spare = Set.of();
    private Currencies currencies = new Currencies();
    private Pool known = Pool.of();

    /** Reads the files once, under options that may include {@link Suggestion#GOAL}. */
    private interface Trial {
        void run(ImportPass pass, boolean forCoverage);
    }

    /** The listener hears how each file was read. */
    public Importer(ReadOptions options, Limits limits, Consumer<Reading> listener) {
        this.options = options;
        this.limits = limits;
        this.listener = listener;
    }

    /** An importer with no options and the default limits, which tells nobody what it did. */
    public static Importer plain() {
        return new Importer(ReadOptions.NONE, Limits.DEFAULTS, reading -> {});
    }

    /**
     * Names the pool that tasks are for, if this importer did not read it. Its skills and ids then show that a cell such
     * as "Smith, Jo" is one name and not two.
     */
    public Importer forPool(Pool pool) {
        known = pool;
        return this;
    }

    /** Names the attributes that the request's filters use. A column of such a name is kept, if the experts have one. */
    public Importer filteringBy(Collection<String> attributes) {
        options = options.with(Map.of("filtered", String.join("\n", attributes)));
        return this;
    }

    /** Says that the tasks must have dates, so columns for {@code from}, {@code to} and {@code load} need no option. */
    public Importer expectingDates() {
        options = options.with(Map.of("tasks.expected", "from\nto\nload"));
        return this;
    }

    /** Names the experts' fields that the request does not use. A problem in such a column drops it, with a note. */
    public Importer notUsing(Set<String> fields) {
        spare = fields;
        return this;
    }

    public Pool pool(PoolFiles files) {
        return pool(files, Fees.UNKNOWN);
    }

    /** An expert who lacks a fee that is needed is refused here, where the row is known. */
    public Pool pool(PoolFiles files, Fees fees) {
        read(
                pass -> known = pass.pool(files, fees),
                (pass, forCoverage) -> pass.pool(files, forCoverage ? Fees.ALL_OR_NONE : fees));
        return known;
    }

    public List<Task> tasks(Source source) {
        List<Task> tasks = new ArrayList<>();
        tasks(source, tasks::add);
        return tasks;
    }

    /**
     * Passes on each task as it is read. The file may still be refused after some have been passed on. A refusal from
     * the sink is listed as a problem of the task's row.
     */
    public void tasks(Source source, Consumer<Task> sink) {
        read(pass -> pass.tasks(source, known, sink), (pass, forCoverage) -> pass.tasks(source, known, task -> {}));
    }

    /** Reads the bookings that the pool's experts have already. */
    public Calendar bookings(Source source) {
        Calendar[] read = {Calendar.EMPTY};
        read(
                pass -> pass.bookings(source, known, calendar -> read[0] = calendar),
                (pass, forCoverage) -> pass.bookings(source, known, calendar -> {}));
        return read[0];
    }

    /** Call after the last file. Refuses an option that names a column which none of the files had. */
    public void checkNamedColumns() {
        options.namedColumns().forEach((field, headers) -> {
            for (String header : isTaken(field, headers)
                    ? List.<String>of()
                    : headers.lines().toList()) {
                if (!isTaken(field, header)) {
                    throw new BadInputException(
                            "missing-column",
                            "no file has the column " + quote(header) + " that is named for " + field);
                }
            }
        });
    }

    private boolean isTaken(String field, String header) {
        return header.isEmpty() || taken.contains(field + "=" + Schema.key(header));
    }

    private void read(Consumer<ImportPass> reading, Trial trial) {
        ImportPass pass;
        try {
            pass = sparing(options, reading);
        } catch (BadInputException refusal) {
            throw advised(refusal, trial);
        }
        currencies = pass.currencies();
        for (Reading one : pass.readings()) {
            one.columns().forEach(column -> taken.add(column.field() + "=" + Schema.key(column.header())));
            listener.accept(one);
        }
    }

    /** Reads, and reads again without each column of the experts that has a problem and is not used. */
    private ImportPass sparing(ReadOptions given, Consumer<ImportPass> reading) {
        List<String> notes = new ArrayList<>();
        for (ReadOptions tried = given; ; ) {
            ImportPass pass = new ImportPass(tried, limits, currencies.copy());
            try {
                reading.accept(pass);
                pass.readings().set(0, pass.readings().get(0).withNotes(notes));
                return pass;
            } catch (BadInputException refusal) {
                FileProblem.Remedies remedies = FileProblem.remedies(refusal);
                FileOptions named = tried.forKind("experts");
                String field = remedies.fields().stream()
                        .filter(one -> remedies.kind().equals("experts")
                                && spare.contains(one)
                                && named.get("column." + one) == null)
                        .findFirst()
                        .orElseThrow(() -> refusal);
                tried = tried.with(Map.of("experts.column." + field, ""));
                notes.add("left out " + field + ", whose column has problems and which this request does not use");
            }
        }
    }

    /** The refusal with the options under which the files read, or else with what still stands in the way. */
    private BadInputException advised(BadInputException first, Trial trial) {
        Map<String, String> remedy = new LinkedHashMap<>();
        BadInputException refusal = first;
        for (int attempt = 0; attempt < MOST_ATTEMPTS && extend(remedy, FileProblem.remedies(refusal)); attempt++) {
            try {
                ImportPass tried =
                        sparing(options.with(remedy), pass -> trial.run(pass, remedy.containsKey(Suggestion.GOAL)));
                return isMisleading(remedy, tried) ? first : Suggestion.added(first, remedy);
            } catch (BadInputException next) {
                refusal = next;
            }
        }
        String said = first.getMessage();
        return FileProblem.of(refusal).stream()
                .filter(problem -> !said.contains(problem.describe()))
                .findFirst()
                .map(problem -> Suggestion.blocked(first, remedy, problem))
                .orElse(first);
    }

    /** Whether the options guess where the skills are, and what is then read does not look like skills. */
    private static boolean isMisleading(Map<String, String> remedy, ImportPass tried) {
        return remedy.keySet().stream().anyMatch(name -> name.matches(".*\\.(column.skills|matrix|legend|transpose)"))
                && tried.readings().stream()
                        .flatMap(reading -> reading.notes().stream())
                        .anyMatch(note -> note.contains(MisreadSigns.MISREAD));
    }

    /** Adds what has not been tried and overrides nothing that the user said. Returns whether there was any. */
    private boolean extend(Map<String, String> remedy, FileProblem.Remedies remedies) {
        Map<String, String> before = Map.copyOf(remedy);
        FileOptions given = options.forKind(remedies.kind());
        remedies.options().forEach((name, value) -> {
            ReadOption option = ReadOption.named(name);
            // One currency holds across the files, but what is true of one file's layout need not be of the next.
            boolean scoped = name.startsWith("column.")
                    || (option != null && option.isScopable() && option != ReadOption.CURRENCY);
            String key = scoped ? remedies.kind() + "." + name : name;
            if (given.get(name) == null && option == ReadOption.LEGEND) {
                remedy.merge(key, value, (earlier, later) -> earlier.contains(later) ? earlier : earlier + "," + later);
            } else if (given.get(name) == null) {
                remedy.putIfAbsent(key, value);
            }
        });
        if (remedy.equals(before)) {
            // A column that was taken on a guess, and holds something else, is ignored instead.
            remedies.fields().stream()
                    .filter(field -> !List.of("id", "skills", "cost").contains(field))
                    .forEach(field -> remedy.replace(remedies.kind() + ".column." + field, ""));
        }
        return !remedy.equals(before);
    }
}
