package dev.muster.cli.bench;

import picocli.CommandLine.Command;

@Command(name = "paper")
public final class PaperCommand {}
