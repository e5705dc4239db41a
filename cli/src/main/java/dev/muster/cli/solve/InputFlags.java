package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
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

    @Mixin
    private ReadFlags reading = new ReadFlags();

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
        return reading.describesPool()
                || Stream.of(files.experts(), edges, collaborations, collaborationScale, defaultPairCost, jaccardScale)
                        .anyMatch(Objects::nonNull);
    }

    /** Reads the pool, and says on standard error which columns it took. */
    public Pool pool() {
        return importer().pool(poolFiles());
    }

    PoolFiles poolFiles() {
        return new PoolFiles(
                source(required("--experts", files.experts())),
                edges == null ? null : source(edges),
                collaborations == null ? null : source(collaborations),
                collaborationScale,
                defaultPairCost,
                jaccardScale);
    }

    Source taskFile() {
        return source(required("--tasks", files.tasks()));
    }

    /** Reads the tasks, and says on standard error which columns it took. */
    public List<Task> tasks() {
        return importer().tasks(taskFile());
    }

    private Importer importer() {
        if (importer == null) {
            PrintWriter err = requireNonNull(command).commandLine().getErr();
            importer = importer(read -> err.println(read.describe()));
        }
        return importer;
    }

    /** A new importer with the options of these flags. */
    public Importer importer(Consumer<Reading> listener) {
        return new Importer(reading.options(), limits(), listener);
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
