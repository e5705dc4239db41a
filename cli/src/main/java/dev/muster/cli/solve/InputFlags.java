package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that name a pool's files and a file of tasks, for any command that takes them as a mixin. */
public final class InputFlags {
    private static final int LONGEST_PIPE = 2_000_000_000;
    private static final Pattern FOR_ONE_FILE =
            Pattern.compile("(experts|tasks|edges|collaborations)[.=](.+)", Pattern.DOTALL);

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    @Mixin
    private FileFlags files = new FileFlags();

    @Option(names = "--edges", paramLabel = "FILE", description = "Pair costs: a, b, cost.")
    private @Nullable Path edges;

    @Option(names = "--default-pair-cost", paramLabel = "X", description = "The cost of a pair that has no edge.")
    private @Nullable Double defaultPairCost;

    @Option(
            names = "--jaccard-scale",
            paramLabel = "X",
            description = "Price a pair that has no edge at X times the Jaccard distance between their skills.")
    private @Nullable Double jaccardScale;

    @Option(
            names = "--collaborations",
            paramLabel = "FILE",
            description = "Pair costs from past work: a, b, count, or project, member.")
    private @Nullable Path collaborations;

    @Option(
            names = "--collaboration-scale",
            paramLabel = "X",
            description = "A pair who worked together D times cost X * e^(-D/10).")
    private @Nullable Double collaborationScale;

    @Option(
            names = "--column",
            paramLabel = "FIELD=HEADER",
            description = "Take a field from the named column, as in cost='Day rate' or tasks.id=Ref. Repeatable.",
            showDefaultValue = Visibility.NEVER)
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description =
                    "The sheet of a workbook, by name or number. This and the next five may name one file, as in tasks=Q3.",
            showDefaultValue = Visibility.NEVER)
    private List<String> sheets = new ArrayList<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where 1,250 could mean two things.",
            showDefaultValue = Visibility.NEVER)
    private List<String> decimals = new ArrayList<>();

    @Option(
            names = "--currency",
            paramLabel = "ignore|RATES",
            description = "For a column of mixed currencies: ignore the signs, or convert, as in EUR:1,USD:0.9.",
            showDefaultValue = Visibility.NEVER)
    private List<String> currencies = new ArrayList<>();

    @Option(
            names = "--separator",
            paramLabel = "CHAR|none",
            description = "What separates the skills in a cell.",
            showDefaultValue = Visibility.NEVER)
    private List<String> separators = new ArrayList<>();

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR|tab",
            description = "What separates the columns of a CSV file.",
            showDefaultValue = Visibility.NEVER)
    private List<String> delimiters = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding, if not UTF-8, UTF-16 or Windows-1252.",
            showDefaultValue = Visibility.NEVER)
    private List<String> encodings = new ArrayList<>();

    @Option(
            names = "--range",
            paramLabel = "low|high|mid",
            description = "Which amount to take from a range such as 20-30.",
            showDefaultValue = Visibility.NEVER)
    private List<String> ranges = new ArrayList<>();

    @Option(
            names = "--limit",
            paramLabel = "NAME=N",
            split = ",",
            description =
                    "Change a limit on input: experts, edges, tasks, skills, bodyBytes, nesting, xlsxBytes, textLength.",
            showDefaultValue = Visibility.NEVER)
    private Map<String, Long> limits = new LinkedHashMap<>();

    /** A pipe can be read only once, and may be named by several flags. */
    private final Map<Path, Source> pipes = new HashMap<>();

    private @Nullable Importer importer;

    public boolean hasExperts() {
        return files.experts() != null;
    }

    public boolean hasTasks() {
        return files.tasks() != null;
    }

    /** Whether any flag says something about a pool. */
    boolean describesPool() {
        return Stream.of(files.experts(), edges, collaborations, collaborationScale, defaultPairCost, jaccardScale)
                .anyMatch(Objects::nonNull);
    }

    /** Reads the pool, and says on standard error which columns it took. */
    public Pool pool() {
        return pool(false);
    }

    Pool pool(boolean needsCosts) {
        return importer()
                .pool(
                        new PoolFiles(
                                source(required("--experts", files.experts())),
                                edges == null ? null : source(edges),
                                collaborations == null ? null : source(collaborations),
                                collaborationScale,
                                defaultPairCost,
                                jaccardScale),
                        needsCosts);
    }

    /** Reads the tasks, and says on standard error which columns it took. */
    public List<Task> tasks() {
        return importer().tasks(source(required("--tasks", files.tasks())));
    }

    /** Passes on each task, so that a refusal by the sink is reported with the task's row. */
    void tasks(Consumer<Task> sink) {
        importer().tasks(source(required("--tasks", files.tasks())), sink);
    }

    /** Call after the last file. Refuses a {@code --column} that named nothing. */
    void checkNamedColumns() {
        importer().checkNamedColumns();
    }

    private Importer importer() {
        if (importer == null) {
            PrintWriter err = requireNonNull(command).commandLine().getErr();
            importer = importer(reading -> err.println(reading.describe()));
        }
        return importer;
    }

    /** A new importer with the options of these flags. */
    public Importer importer(Consumer<Reading> listener) {
        Map<String, String> options = new HashMap<>();
        Map.of(
                        "sheet",
                        sheets,
                        "decimal",
                        decimals,
                        "currency",
                        currencies,
                        "separator",
                        separators,
                        "delimiter",
                        delimiters,
                        "encoding",
                        encodings,
                        "range",
                        ranges)
                .forEach((name, values) -> values.forEach(value -> {
                    var scoped = FOR_ONE_FILE.matcher(value);
                    boolean isScoped = scoped.matches();
                    options.put(isScoped ? scoped.group(1) + "." + name : name, isScoped ? scoped.group(2) : value);
                }));
        for (String column : columns) {
            int equals = column.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("invalid-value", "--column must be FIELD=HEADER, but is " + quote(column));
            }
            int field = column.lastIndexOf('.', equals) + 1;
            options.put(
                    column.substring(0, field) + "column." + column.substring(field, equals),
                    column.substring(equals + 1));
        }
        return new Importer(ReadOptions.of(options), limits(), listener);
    }

    private Limits limits() {
        Limits changed = Limits.DEFAULTS;
        for (Map.Entry<String, Long> limit : limits.entrySet()) {
            changed = changed.with(limit.getKey(), limit.getValue());
        }
        return changed;
    }

    /** The file of this name, where {@code -} is standard input. */
    public Source source(Path path) {
        boolean standardInput = path.toString().equals("-");
        if (!standardInput && (Files.isRegularFile(path) || Files.isDirectory(path) || !Files.exists(path))) {
            return Source.of(path);
        }
        return pipes.computeIfAbsent(path, unused -> {
            try (InputStream in = standardInput ? System.in : Files.newInputStream(path)) {
                byte[] bytes = in.readNBytes((int) Math.min(limits().bodyBytes(), LONGEST_PIPE) + 1);
                if (bytes.length > LONGEST_PIPE) {
                    throw new BadInputException(
                            "limit-exceeded",
                            "a pipe is held in memory, up to " + LONGEST_PIPE + " bytes; name a file instead");
                }
                return Source.of(standardInput ? "standard input" : path.toString(), bytes);
            } catch (IOException failure) {
                throw new UncheckedIOException("cannot read " + path + ": " + failure.getMessage(), failure);
            }
        });
    }

    private static Path required(String flag, @Nullable Path path) {
        if (path == null) {
            throw new BadInputException("missing-field", "missing " + flag + " FILE");
        }
        return path;
    }
}
