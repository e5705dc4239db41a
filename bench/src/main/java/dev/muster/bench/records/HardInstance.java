package dev.muster.bench.records;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.muster.bench.data.DataFolder;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * One row of records.csv: a folder with one task, and how a team's value becomes the measure of its record.
 *
 * @param maximises whether the measure is the offset plus the value, and not the offset less it
 */
record HardInstance(DataFolder folder, String flags, boolean maximises, double offset, double best) {
    private static final class Flags {
        @Option(names = "--objective")
        String objective = Options.DEFAULTS.objective().toString();

        @Option(names = "--k")
        int k;

        @Option(names = "--lambda")
        double lambda = Options.DEFAULTS.lambda();

        @Option(names = "--default-pair-cost")
        double defaultPairCost;
    }

    /** The named instances in the folder, or all if none is named. */
    static List<HardInstance> under(Path data, List<String> names) {
        Path file = data.resolve("records.csv");
        if (!Files.exists(file)) {
            throw new BadInputException("invalid-value", "--data " + data + " has no records.csv");
        }
        List<String> wanted =
                DataFolder.under(data, names).stream().map(DataFolder::name).toList();
        try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(file)) {
            return rows.stream()
                    .filter(row -> wanted.contains(row.getField("name")))
                    .map(row -> new HardInstance(
                            new DataFolder(data.resolve(row.getField("name"))),
                            row.getField("flags"),
                            row.getField("measure").startsWith("value"),
                            Double.parseDouble(row.getField("offset")),
                            Double.parseDouble(row.getField("best known"))))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot read " + file + ": " + failure.getMessage(), failure);
        }
    }

    Problem load() {
        Flags given = CommandLine.populateCommand(new Flags(), flags.strip().split("\\s+", -1));
        return Problem.of(
                folder.pool(given.defaultPairCost),
                folder.tasks().get(0),
                Options.builder()
                        .objective(Objective.named(given.objective))
                        .k(given.k)
                        .lambda(given.lambda)
                        .explain(true)
                        .build());
    }

    double measure(double value) {
        return maximises ? offset + value : offset - value;
    }

    /** How far the value is behind the record, as a percentage of it. */
    double gap(double value) {
        return 100 * (maximises ? best - measure(value) : measure(value) - best) / best;
    }
}
