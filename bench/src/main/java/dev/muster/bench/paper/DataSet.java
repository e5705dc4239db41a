package dev.muster.bench.paper;

import static dev.muster.core.BadInputException.quote;

import dev.muster.bench.data.DataFolder;
import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pool with tasks to solve on it. */
public record DataSet(String name, Pool pool, List<Task> tasks) {
    /** The authors' matrices give unconnected pairs a random cost from 100 to 104. */
    private static final double PAPER_PAIR_COST = 102;

    /**
     * Reads folders of {@code experts.csv}, {@code tasks.csv} and perhaps {@code edges.csv}: the folder itself, or
     * those in its {@code paper} folder, or those directly in it.
     *
     * @param names which to read; all if empty
     * @param defaultPairCost needed with edges, except in the paper's sets
     */
    public static List<DataSet> under(Path data, List<String> names, @Nullable Double defaultPairCost)
            throws IOException {
        List<Path> folders = folders(data);
        List<String> found = folders.stream().map(DataSet::name).toList();
        for (String name : names) {
            if (!found.contains(name)) {
                throw new BadInputException(
                        "invalid-value",
                        "--sets: there is no set " + quote(name) + ", only " + String.join(", ", found));
            }
        }
        return folders.stream()
                .filter(folder -> names.isEmpty() || names.contains(name(folder)))
                .map(folder -> read(folder, defaultPairCost))
                .toList();
    }

    private static List<Path> folders(Path data) throws IOException {
        if (isSet(data)) {
            return List.of(data);
        }
        Path parent = Files.isDirectory(data.resolve("paper")) ? data.resolve("paper") : data;
        try (Stream<Path> children = Files.isDirectory(parent) ? Files.list(parent) : Stream.empty()) {
            List<Path> folders = children.filter(DataSet::isSet)
                    .sorted(Comparator.comparing((Path folder) -> Published.rank(name(folder)))
                            .thenComparing(DataSet::name))
                    .toList();
            if (folders.isEmpty()) {
                throw new BadInputException(
                        "invalid-value", "--data: " + data + " holds no folder with experts.csv and tasks.csv");
            }
            return folders;
        }
    }

    private static DataSet read(Path folder, @Nullable Double defaultPairCost) {
        DataFolder set = new DataFolder(folder);
        Path edges = folder.resolve("edges.csv");
        if (Files.exists(edges) && defaultPairCost == null && !Published.has(set.name())) {
            throw new BadInputException(
                    "missing-field", edges + " needs --default-pair-cost, the cost of a pair that it does not list");
        }
        return new DataSet(
                set.name(), set.pool(defaultPairCost == null ? PAPER_PAIR_COST : defaultPairCost), set.tasks());
    }

    private static boolean isSet(Path folder) {
        return Files.isRegularFile(folder.resolve("experts.csv")) && Files.isRegularFile(folder.resolve("tasks.csv"));
    }

    private static String name(Path folder) {
        return new DataFolder(folder).name();
    }
}
