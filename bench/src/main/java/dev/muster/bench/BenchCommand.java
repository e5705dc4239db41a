package dev.muster.bench;

import dev.muster.bench.calendar.CalendarCommand;
import dev.muster.bench.records.RecordsCommand;
import dev.muster.bench.scale.ScaleCommand;
import picocli.CommandLine.Command;

/** Groups the benchmarks. */
@Command(
        name = "bench",
        description = "Measures Muster on this machine.",
        subcommands = {
            PaperCommand.class,
            SpeedCommand.class,
            RolesCommand.class,
            RecordsCommand.class,
            AllocationCommand.class,
            CalendarCommand.class,
            GnnCommand.class,
            ScaleCommand.class
        })
public final class BenchCommand {}
