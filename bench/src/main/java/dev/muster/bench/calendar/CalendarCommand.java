package dev.muster.bench.calendar;

import dev.muster.bench.data.MadeUpBookings;
import dev.muster.bench.output.MarkdownTable;
import dev.muster.cli.checks.Ranges;
import dev.muster.formats.Durations;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ObjDoubleConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the trials of dates that need no server. */
@Command(
        name = "calendar",
        description = "Times dated tasks on a full calendar beside an empty one, and allocates dated tasks with roles."
                + " The data is made up, and every answer is checked against the bookings.")
public final class CalendarCommand implements Callable<Integer> {
    enum CalendarTrial {
        SOLVING,
        ALLOCATION
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Option(names = "--trials", split = ",", paramLabel = "NAME", description = "Any of solving and allocation.")
    private List<CalendarTrial> trials = List.of(CalendarTrial.values());

    @Option(names = "--experts", paramLabel = "N", description = "Experts in the booked pool.")
    private int experts = 100_000;

    @Option(names = "--bookings", paramLabel = "N", description = "Bookings on them.")
    private int bookings = 1_000_000;

    @Option(names = "--task-count", paramLabel = "N", description = "Tasks. The allocation has five experts for each.")
    private int tasks = 1000;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "For the allocation.")
    private String timeLimit = "60s";

    @Override
    public Integer call() throws Exception {
        Ranges.within("--experts", experts, 100, 2_000_000);
        Ranges.within("--bookings", bookings, 1, MadeUpBookings.MOST_AN_EXPERT * experts);
        Ranges.within("--task-count", tasks, 1, 100_000);
        long limitMs = Durations.millis("--time-limit", timeLimit);
        MarkdownTable table =
                new MarkdownTable(spec.commandLine().getOut(), List.of(String.format("%-52s", "figure"), "value"));
        ObjDoubleConsumer<String> figures = (name, value) -> table.row(List.of(name, MarkdownTable.figure(value)));
        if (trials.contains(CalendarTrial.SOLVING)) {
            BookedSolving.run(experts, bookings, tasks, figures);
        }
        if (trials.contains(CalendarTrial.ALLOCATION)) {
            DatedAllocation.run(tasks, limitMs, figures);
        }
        return 0;
    }
}
