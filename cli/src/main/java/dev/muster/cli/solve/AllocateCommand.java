package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.cli.checks.Ranges;
import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Status;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.output.JobTable;
import dev.muster.formats.output.Terminal;
import dev.muster.worker.qubo.Allocator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Finds teams for all tasks at once, with no expert past their capacity. */
@Command(
        name = "allocate",
        header = "Staff many tasks at once, with no expert past their capacity.",
        customSynopsis = "muster allocate --experts FILE --tasks FILE [OPTION...]",
        description =
                "%nMaximises the total value, and improves it until it is proven best or the time limit ends. Ctrl-C prints the best allocation so far.%n",
        usageHelpAutoWidth = true)
public final class AllocateCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private RunFlags flags = new RunFlags();

    @Option(
            names = "--max-load",
            paramLabel = "N",
            description = "The most teams for any one expert, whatever their capacity.")
    private @Nullable Integer maxLoad;

    @Override
    public Integer call() {
        CommandLine command = requireNonNull(spec).commandLine();
        Options options = flags.options().build();
        Allocation.check(options);
        if (maxLoad != null) {
            Ranges.positive("--max-load", maxLoad);
        }
        Server server = flags.server();
        RunFlags.Work work = flags.read(options, Set.of(), command.getErr());
        try (Interruption interruption = new Interruption()) {
            Printer printer = new Printer(flags.format(), work.tasks(), command, interruption);
            Allocation allocation;
            try (printer) {
                if (flags.holdMs() != null) {
                    printer.showBookings();
                }
                printer.status("allocating");
                AllocationJob job =
                        allocate(server, work, interruption, better -> printer.status("allocating: " + totals(better)));
                allocation = job.allocation();
                print(job, printer);
            }
            if (flags.format() != Printer.Format.TABLE) {
                command.getErr().println(summary(allocation));
            }
            return printer.isSuccess()
                            && (allocation.status() == Status.DONE || allocation.status() == Status.INFEASIBLE)
                    ? 0
                    : 1;
        }
    }

    private AllocationJob allocate(
            @Nullable Server server, RunFlags.Work work, Interruption interruption, Consumer<Allocation> progress) {
        int load = requireNonNullElse(maxLoad, RequestSettings.NO_MAX_LOAD);
        if (server == null) {
            List<Problem> problems = work.problems();
            Control control = Control.within(work.options().timeLimitMs(), interruption::isCancelled);
            return new AllocationJob("local", Allocator.allocate(problems, load, control, progress), null);
        }
        try (RemotePool pool = new RemotePool(server, flags.poolName(), work.pool())) {
            return pool.allocate(work.tasks(), work.options(), load, flags.holdMs(), interruption, progress);
        }
    }

    private void print(AllocationJob job, Printer printer) {
        job.teams().forEach(printer::print);
        if (flags.format() == Printer.Format.TABLE) {
            printer.print((job.allocation().teams().isEmpty() ? "" : "\n") + summary(job.allocation()) + "\n");
        }
    }

    private static String summary(Allocation allocation) {
        String reason = allocation.reason() == null ? "" : ": " + Terminal.safe(allocation.reason());
        return "allocation " + allocation.status() + reason
                + (allocation.teams().isEmpty() ? "" : "; " + totals(allocation));
    }

    private static String totals(Allocation allocation) {
        Double bound = allocation.bound();
        return "total value " + JobTable.number(allocation.value())
                + (allocation.optimal()
                        ? ", proven optimal"
                        : bound == null ? "" : ", bound " + JobTable.number(bound));
    }
}
