package dev.muster.cli.solve;

import picocli.CommandLine.Command;

@Command(name = "allocate")
public final class AllocateCommand {}
