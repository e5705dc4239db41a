package dev.muster.cli.bench;

import picocli.CommandLine.Command;

@Command(name = "speed")
public final class SpeedCommand {}
