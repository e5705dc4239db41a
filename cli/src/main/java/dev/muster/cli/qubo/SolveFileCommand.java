package dev.muster.cli.qubo;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.SolverName;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.qubo.QuboSolver.Minimum;
import dev.muster.formats.Durations;
import dev.muster.formats.coo.CooFile;
import dev.muster.formats.coo.CooReader;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.worker.qubo.QuboSolvers;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Minimises a QUBO from any source. */
@Command(name = "solve", description = "Minimises a QUBO in COO text, and prints its energy and the indices set to 1.")
final class SolveFileCommand implements Callable<Integer> {
    private enum Format {
        TABLE,
        JSONL
    }

    @Spec
    private @Nullable CommandSpec command;

    @Parameters(
            paramLabel = "FILE.coo",
            description = "One term a line: two indices and a number. - is standard input.")
    private @Nullable Path file;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description = "anneal, or qubo, which goes on with OR-Tools and may prove the minimum.")
    private String solver = "anneal";

    @Option(names = "--time-limit", paramLabel = "TIME", description = "The longest search, as in 500ms, 5s or 2m.")
    private String timeLimit = "5s";

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the search.")
    private long seed;

    @Option(names = "--format", paramLabel = "table|jsonl", description = "How to print the answer.")
    private Format format = Format.TABLE;

    @Override
    public Integer call() throws IOException {
        SolverName name = SolverName.named(solver);
        long limitMs = Durations.millis("--time-limit", timeLimit);
        if (limitMs == 0) {
            throw new BadInputException("invalid-value", "--time-limit must be above 0, but is " + quote(timeLimit));
        }
        CooFile coo = read(requireNonNull(file));
        long start = System.nanoTime();
        Minimum minimum = QuboSolvers.minimise(coo.qubo(), name, seed, limitMs);
        double solveMs = Math.rint((System.nanoTime() - start) / 1e3) / 1e3;
        double sum = coo.qubo().energy(minimum.point());
        double energy = Amounts.clean(sum, Math.abs(sum));
        List<Integer> ones = coo.ones(minimum.point());
        PrintWriter out = requireNonNull(command).commandLine().getOut();
        if (format == Format.TABLE) {
            out.println("energy  " + Amounts.text(energy) + (minimum.proven() ? " (proven minimum)" : ""));
            out.println("ones    " + ones.stream().map(String::valueOf).collect(joining(" ")));
            return ExitCode.OK;
        }
        out.println(Json.text(json -> {
            json.writeStartObject();
            Values.writeNumber(json, "energy", energy);
            json.writeFieldName("ones");
            json.writeArray(ones.stream().mapToInt(Integer::intValue).toArray(), 0, ones.size());
            json.writeBooleanField("proven", minimum.proven());
            json.writeStringField("solver", name.toString());
            Values.writeNumber(json, "solveMs", solveMs);
            json.writeEndObject();
        }));
        return ExitCode.OK;
    }

    private static CooFile read(Path file) throws IOException {
        if (file.toString().equals("-")) {
            return CooReader.read("standard input", System.in);
        }
        if (Files.isDirectory(file) || !Files.isReadable(file)) {
            throw new BadInputException(
                    "invalid-file",
                    "cannot read " + file + (Files.exists(file) ? ": it is not a readable file" : ": no such file"));
        }
        try (InputStream in = Files.newInputStream(file)) {
            return CooReader.read(file.toString(), in);
        }
    }
}
