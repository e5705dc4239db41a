package dev.muster.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.cli.bench.BenchCommand;
import dev.muster.cli.qubo.QuboCommand;
import dev.muster.cli.serve.BrokerCommand;
import dev.muster.cli.serve.CoordinatorCommand;
import dev.muster.cli.serve.UpCommand;
import dev.muster.cli.serve.WorkerGnnCommand;
import dev.muster.cli.serve.WorkerQuboCommand;
import dev.muster.cli.solve.AllocateCommand;
import dev.muster.cli.solve.SolveCommand;
import dev.muster.core.BadInputException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ScopeType;

/** The entry point. Results go to standard output, and everything else to standard error. */
@Command(
        name = "muster",
        description = "Finds the best team of experts for a task.",
        version = "muster 0.1.0",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        sortOptions = false,
        scope = ScopeType.INHERIT,
        footer = "%nExit status: 0 done, 2 bad input, 1 anything else.",
        subcommands = {
            UpCommand.class,
            SolveCommand.class,
            AllocateCommand.class,
            BrokerCommand.class,
            CoordinatorCommand.class,
            WorkerQuboCommand.class,
            WorkerGnnCommand.class,
            QuboCommand.class,
            BenchCommand.class
        })
public final class Muster {
    private Muster() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** Commands write through this command line's out and err, so that tests can replace both. */
    public static CommandLine commandLine() {
        return new CommandLine(new Muster())
                .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((refusal, args) -> {
                    CommandLine command = refusal.getCommandLine();
                    command.getErr().println("muster: " + refusal.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(refusal, command.getErr());
                    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println("muster: " + Objects.requireNonNullElse(failure.getMessage(), failure));
                    if (System.getenv("MUSTER_DEBUG") != null) {
                        failure.printStackTrace(command.getErr());
                    }
                    return failure instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
    }
}
