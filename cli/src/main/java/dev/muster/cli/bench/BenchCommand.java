package dev.muster.cli.bench;

import picocli.CommandLine.Command;

/** Groups the benchmarks. */
@Command(
        name = "bench",
        description = "Measures Muster on this machine.",
        subcommands = {PaperCommand.class, SpeedCommand.class, AllocationCommand.class})
public final class BenchCommand {}
