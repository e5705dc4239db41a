package dev.muster.cli.qubo;

import picocli.CommandLine.Command;

/** Groups the commands on QUBO files. */
@Command(
        name = "qubo",
        description = "Exports a task as a QUBO, or solves any QUBO file.",
        subcommands = {ExportCommand.class, SolveFileCommand.class})
public final class QuboCommand {}
