package dev.muster.cli.qubo;

import picocli.CommandLine.Command;

@Command(name = "qubo")
public final class QuboCommand {}
