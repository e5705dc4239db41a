package dev.muster.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.formats.Disk;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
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
        footer = "%nExit status: 0 done, 2 bad input, 1 anything else.")
public final class Muster {
    private Muster() {}

    public static void main(String[] args) {
        // Loading a command takes time, so only the one that is named is loaded.
        Subcommand named = args.length == 0 ? null : Subcommand.named(args[0]);
        if (named != null && !named.isInstalled()) {
            System.err.println("muster: this installation lacks the libraries of " + named + "; it can run: "
                    + Subcommand.installed().stream().map(Subcommand::toString).collect(joining(", ")));
            System.exit(ExitCode.USAGE);
        }
        System.exit((named == null ? commandLine() : commandLine(List.of(named))).execute(args));
    }

    /** Commands write through this command line's out and err, so that tests can replace both. */
    public static CommandLine commandLine() {
        return commandLine(Subcommand.installed());
    }

    private static CommandLine commandLine(List<Subcommand> subcommands) {
        Variables variables = new Variables(System.getenv());
        CommandLine root = new CommandLine(new Muster());
        subcommands.forEach(subcommand -> root.addSubcommand(new CommandLine(subcommand.type())));
        return root.setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(parsed -> {
                    Integer helped = CommandLine.executeHelpRequest(parsed);
                    if (helped != null) {
                        return helped;
                    }
                    parsed.asCommandLineList().forEach(variables::check);
                    return new CommandLine.RunLast().execute(parsed);
                })
                .setParameterExceptionHandler((refusal, args) -> {
                    CommandLine command = refusal.getCommandLine();
                    command.getErr().println("muster: " + variables.withOrigins(refusal, command));
                    CommandLine.UnmatchedArgumentException.printSuggestions(refusal, command.getErr());
                    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println("muster: " + variables.withOrigins(failure, command));
                    Disk temporary = new Disk(Path.of(System.getProperty("java.io.tmpdir")));
                    // Native libraries are unpacked there, and their loaders do not say why that failed.
                    if (!(failure instanceof BadInputException) && temporary.isFull()) {
                        command.getErr().println("muster: " + temporary.complaint());
                    }
                    if (variables.isDebugging()) {
                        failure.printStackTrace(command.getErr());
                    }
                    return failure instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
    }
}
