package dev.muster.bench.data;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A data set on disk: a folder with experts and tasks in files of one extension, and perhaps edges.csv. */
public record DataFolder(Path path, String extension) {
    private static final int DEEPEST = 3;

    /** A set of CSV files. */
    public DataFolder(Path path) {
        this(path, "csv");
    }

    /** The CSV sets in or below a folder, by name; only the named ones, if any are named. */
    public static List<DataFolder> under(Path root, List<String> names) {
        return under(root, names, List.of("csv"));
    }

    /** The same for these extensions. A folder that has several counts with the first. */
    public static List<DataFolder> under(Path root, List<String> names, List<String> extensions) {
        if (!Files.isDirectory(root)) {
            throw new BadInputException("invalid-value", "--data " + quote(root.toString()) + " is not a folder");
        }
        List<DataFolder> found;
        try (Stream<Path> folders = Files.walk(root, DEEPEST, FileVisitOption.FOLLOW_LINKS)) {
            found = folders.sorted()
                    .flatMap(folder -> extensions.stream()
                            .map(extension -> new DataFolder(folder, extension))
                            .filter(set -> Files.exists(set.file("experts")) && Files.exists(set.file("tasks")))
                            .limit(1))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot list " + root + ": " + failure.getMessage(), failure);
        }
        if (found.isEmpty()) {
            throw new BadInputException(
                    "invalid-value", "no folder under " + quote(root.toString()) + " has experts.csv and tasks.csv");
        }
        List<String> known = found.stream().map(DataFolder::name).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw new BadInputException(
                        "invalid-value", "unknown set " + quote(name) + "; choose from " + String.join(", ", known));
            }
        }
        return found.stream()
                .filter(folder -> names.isEmpty() || names.contains(folder.name()))
                .toList();
    }

    public String name() {
        return String.valueOf(path.toAbsolutePath().normalize().getFileName());
    }

    /** The pool, which has pair costs if the folder has edges. */
    public Pool pool(double defaultPairCost) {
        Source experts = Source.of(file("experts"));
        Path edges = path.resolve("edges.csv");
        return Importer.plain()
                .pool(
                        Files.exists(edges)
                                ? PoolFiles.of(experts, Source.of(edges), defaultPairCost)
                                : PoolFiles.of(experts));
    }

    public List<Task> tasks() {
        return Importer.plain().tasks(Source.of(file("tasks")));
    }

    private Path file(String name) {
        return path.resolve(name + "." + extension);
    }
}
