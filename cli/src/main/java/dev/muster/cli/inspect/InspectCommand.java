package dev.muster.cli.inspect;

import dev.muster.cli.checks.Ranges;
import dev.muster.cli.solve.InputFlags;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.importer.Contents;
import dev.muster.formats.importer.Fees;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.json.Json;
import dev.muster.formats.output.CleanCsv;
import dev.muster.formats.output.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reads one file as {@code solve} would, and reports on it or writes it out clean. */
@Command(
        name = "inspect",
        description = "Shows what is understood of a file of experts or tasks, or writes it as clean CSV or JSON.",
        modelTransformer = InspectCommand.WithoutOtherFiles.class)
public final class InspectCommand implements Callable<Integer> {
    private static final Pattern NAMED_FOR_TASKS =
            Pattern.compile("(?<![a-z])(task|job|project|gig)s?(?![a-z])", Pattern.CASE_INSENSITIVE);

    enum Kind {
        EXPERTS,
        TASKS
    }

    enum Form {
        CSV,
        JSON
    }

    /** Keeps the flags that say how to read a file, and drops those that name or price other files. */
    static final class WithoutOtherFiles implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            Stream.of(
                            "--experts",
                            "--tasks",
                            "--edges",
                            "--default-pair-cost",
                            "--jaccard-scale",
                            "--collaborations",
                            "--collaboration-scale")
                    .map(command::findOption)
                    .filter(Objects::nonNull)
                    .forEach(command::remove);
            return command;
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "CSV, xlsx, JSON or JSON Lines; - is standard input.")
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private Path file;

    @Option(
            names = "--as",
            paramLabel = "experts|tasks",
            description =
                    "What the file holds. Without it: tasks if its name has the word task, job, project or gig, else experts.")
    private @Nullable Kind kind;

    @Option(names = "--rows", paramLabel = "N", description = "How many of the first experts or tasks to show.")
    private int rows = 5;

    @Option(
            names = "--write",
            paramLabel = "csv|json",
            description = "Writes all that was understood to standard output in this form, in place of the report.")
    private @Nullable Form form;

    @Mixin
    private InputFlags input = new InputFlags();

    private final List<Reading> readings = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Ranges.within("--rows", rows, 0, Integer.MAX_VALUE);
        Importer importer = input.importer(readings::add);
        boolean ofTasks = kind == null
                ? NAMED_FOR_TASKS.matcher(String.valueOf(file.getFileName())).find()
                : kind == Kind.TASKS;
        if (ofTasks) {
            List<Task> tasks = importer.tasks(input.source(file));
            importer.checkNamedColumns();
            print(Contents.of(tasks), TaskFields.ALL, tasks::stream, out -> {
                out.writeStartArray();
                for (Task task : tasks) {
                    TaskFields.ALL.write(out, task);
                }
                out.writeEndArray();
            });
        } else {
            Pool pool = importer.pool(PoolFiles.of(input.source(file)), Fees.OPTIONAL);
            importer.checkNamedColumns();
            print(Contents.of(pool), ExpertFields.ALL, pool::experts, out -> PoolJson.write(out, pool));
        }
        return ExitCode.OK;
    }

    private <T> void print(Contents contents, FieldSet<T, ?> fields, Supplier<Stream<T>> items, Json.Encoder json)
            throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (form == null) {
            new Inspection(out)
                    .print(
                            readings.get(0),
                            new CleanCsv<>(fields, () -> items.get().limit(rows)),
                            contents);
            return;
        }
        readings.forEach(reading -> err.println(reading.describe()));
        if (form == Form.CSV) {
            CleanCsv<T> csv = new CleanCsv<>(fields, items);
            csv.write(out);
            if (!csv.flagsToReadBack().isEmpty()) {
                err.println("read it back with: " + Terminal.safe(csv.flagsToReadBack()));
            }
        } else {
            var generator = Json.generator(out);
            json.write(generator);
            generator.flush();
            out.println();
        }
        if (out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }
}
