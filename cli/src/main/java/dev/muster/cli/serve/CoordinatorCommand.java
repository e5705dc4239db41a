package dev.muster.cli.serve;

import picocli.CommandLine.Command;

@Command(name = "coordinator")
public final class CoordinatorCommand {}
