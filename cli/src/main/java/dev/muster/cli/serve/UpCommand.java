package dev.muster.cli.serve;

import picocli.CommandLine.Command;

@Command(name = "up")
public final class UpCommand {}
