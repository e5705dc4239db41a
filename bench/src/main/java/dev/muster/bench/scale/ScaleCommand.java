package dev.muster.bench.scale;

import dev.muster.bench.data.DataFolder;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.cli.checks.Ranges;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.Durations;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the trials of the whole service. */
@Command(
        name = "scale",
        description = {
            "Measures the whole service from HTTP to HTTP, beside a bare echo through the same broker.",
            "It starts a broker, a coordinator and workers on loopback and ends them again. No task repeats, and the"
                    + " answers behind every figure are checked against a local solve."
        })
public final class ScaleCommand implements Callable<Integer> {
    enum Trial {
        THROUGHPUT,
        BATCHES,
        JOBS,
        LATENCY,
        PREVIEWS,
        MIXED,
        POOLS,
        WORKERS,
        FAIRNESS,
        HOLDS,
        RESTART,
        IDLE
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Option(
            names = "--trials",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Any of throughput, pools, workers, fairness, holds, restart and idle. The parts of throughput can be named alone:"
                            + " batches, jobs, latency, previews and mixed.")
    private List<Trial> trials = List.of(Trial.THROUGHPUT, Trial.POOLS, Trial.WORKERS);

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "A folder with experts.csv and tasks.csv for the throughput trial, whose tasks are drawn to look like those. Without it, the pool is made up.")
    private @Nullable Path data;

    @Option(
            names = "--batch",
            paramLabel = "N",
            description = "Tasks in a batch. The huge batch has ten times as many.")
    private int batch = 100_000;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Single jobs that arrive each second while their latency is measured.")
    private int rate = 100;

    @Option(
            names = "--experts",
            paramLabel = "N",
            description = "Experts in the large pool. The small one has a tenth.")
    private int experts = 1_000_000;

    @Option(names = "--bookings", paramLabel = "N", description = "Bookings in the restart trial's large calendar.")
    private int bookings = 1_000_000;

    @Option(
            names = "--beside",
            paramLabel = "CLASSPATH",
            description = "Another build of Muster, such as a release, whose batches and plain jobs are measured too.")
    private @Nullable String beside;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "The run fails if it takes longer.")
    private String timeLimit = "20m";

    @Option(names = "--json", paramLabel = "FILE", description = "Where the figures are written.")
    private Path json = Path.of("bench-scale.json");

    @Override
    public Integer call() throws Exception {
        Ranges.within("--batch", batch, 100, 100_000);
        Ranges.within("--rate", rate, 1, 5000);
        Ranges.within("--experts", experts, 1000, 2_000_000);
        Ranges.within("--bookings", bookings, 1000, 10_000_000);
        long limitMs = Durations.millis("--time-limit", timeLimit);
        MadeUpMarket market = new MadeUpMarket(75, 0);
        DataFolder folder =
                data == null ? null : DataFolder.under(data, List.of()).get(0);
        Pool pool = folder == null ? market.pool(1000).build() : folder.pool(0);
        List<Task> models = folder == null ? market.tasks(1000, 3, 8).toList() : folder.tasks();
        Figures figures = new Figures(spec.commandLine().getOut());
        try (Processes processes = new Processes()) {
            FutureTask<Integer> run = new FutureTask<>(() -> run(processes, figures, pool, models));
            Thread thread = new Thread(run, "trials");
            thread.setDaemon(true);
            thread.start();
            return run.get(limitMs, TimeUnit.MILLISECONDS);
        } catch (TimeoutException late) {
            throw new IllegalStateException("the run took longer than --time-limit " + timeLimit, late);
        } catch (ExecutionException failed) {
            throw failed.getCause() instanceof Exception cause ? cause : failed;
        }
    }

    private int run(Processes processes, Figures figures, Pool pool, List<Task> models) throws Exception {
        Set<Trial> parts = new HashSet<>(trials.contains(Trial.THROUGHPUT) ? ThroughputTrials.ALL : trials);
        for (Trial trial : trials.stream()
                .map(each -> ThroughputTrials.ALL.contains(each) ? Trial.THROUGHPUT : each)
                .distinct()
                .toList()) {
            switch (trial) {
                case THROUGHPUT, BATCHES, JOBS, LATENCY, PREVIEWS, MIXED ->
                    new ThroughputTrials(pool, models, batch, rate, beside).run(processes, figures, parts);
                case POOLS -> PoolTrial.run(processes, figures, experts);
                case WORKERS -> WorkerTrial.run(processes, figures, batch / 50);
                case FAIRNESS -> FairnessTrial.run(processes, figures);
                case HOLDS -> HoldTrial.run(processes, figures, pool, models, batch / 10, beside);
                case IDLE -> IdleTrial.run(processes, figures);
                case RESTART -> RestartTrial.run(processes, figures, bookings);
            }
            processes.endServices();
            figures.write(json);
        }
        return 0;
    }
}
