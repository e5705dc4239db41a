package dev.muster.bench.scale;

import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.bench.scale.Load.Latency;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.presolve.Presolve;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;

/** Batches and single jobs, each beside the echo, and then single jobs beside a huge batch. */
final class ThroughputTrial {
    private static final int WARM_UPS = 3;
    private static final int REPEATS = 3;
    private static final int PLAIN_TASKS = 30;
    private static final int LATENCY_SECONDS = 10;
    private static final int MOST_SECONDS_BESIDE = 120;
    private static final long READER_STALL_MS = 5000;

    private final Figures figures;
    private final Workload workload;
    private final int rate;

    private ThroughputTrial(Figures figures, Workload workload, int rate) {
        this.figures = figures;
        this.workload = workload;
        this.rate = rate;
    }

    static void run(Processes processes, Figures figures, Pool pool, List<Task> models, int batch, int rate)
            throws Exception {
        Client coordinator = processes.coordinator("throughput", "512m");
        processes.worker("throughput", "1g", 0).awaitReady();
        Workload workload = new Workload(processes, coordinator.awaitReady(), "bench", pool, models);
        workload.upload();
        ThroughputTrial trial = new ThroughputTrial(figures, workload, rate);
        Task sample = models.get(0);
        Latency idle;
        try (Echo echo = new Echo(processes.kafka(), workload.jobBody(sample), workload.solve(sample))) {
            trial.batches(echo, batch);
            idle = trial.singleJobs(echo, batch / 10);
        }
        trial.besideAHugeBatch(idle, 10 * batch);
    }

    private void batches(Echo echo, int size) throws Exception {
        double echoRate = median(() -> echo.rate(size));
        double batchRate = median(() -> {
            Workload.Batch batch = workload.batch(size);
            double tasksASecond = batch.run();
            batch.check();
            return tasksASecond;
        });
        double plainRate = plainRate();
        figures.add("echo", echoRate, "records/s");
        figures.add("plain HiGHS model in the process", plainRate, "tasks/s");
        figures.add("batch of " + size, batchRate, "tasks/s");
        figures.ratio("batch / echo", batchRate, echoRate);
        figures.ratio("batch / plain HiGHS model", batchRate, plainRate);
    }

    private Latency singleJobs(Echo echo, int count) throws Exception {
        double flatOut = median(() -> checked(count, call -> Load.flatOut(count, call)));
        figures.add("single jobs, 64 callers", flatOut, "jobs/s");
        int calls = Math.min(count, rate * LATENCY_SECONDS);
        Load.flatOut(3 * count, number -> echo.roundTrip());
        Latency bare = Load.atRate(rate, calls, () -> true, number -> echo.roundTrip());
        Latency idle = jobs(calls, () -> true);
        figures.add("echo p50 at " + rate + "/s", bare.p50(), "ms");
        figures.add("echo p99", bare.p99(), "ms");
        figures.add("job p50 at " + rate + "/s", idle.p50(), "ms");
        figures.add("job p99", idle.p99(), "ms");
        figures.ratio("job p50 / echo p50", idle.p50(), bare.p50());
        return idle;
    }

    private void besideAHugeBatch(Latency idle, int size) throws Exception {
        Workload.Batch batch = workload.batch(size);
        FutureTask<Double> running = new FutureTask<>(batch::run);
        Latency busy = checked(rate * MOST_SECONDS_BESIDE, call -> {
            // This process now holds the whole batch, and must not stop to move it while it times jobs.
            System.gc();
            new Thread(running, "huge-batch").start();
            return Load.atRate(rate, rate * MOST_SECONDS_BESIDE, () -> !running.isDone(), call);
        });
        figures.add("batch of " + size + ", beside single jobs", running.get(), "tasks/s");
        figures.add("job p50 beside it", busy.p50(), "ms");
        figures.add("job p99 beside it, of " + busy.calls() + " jobs", busy.p99(), "ms");
        figures.ratio("job p99 beside it / idle", busy.p99(), idle.p99());
        batch.read(READER_STALL_MS);
        figures.add("solving a task in the worker", 1000 * batch.check(), "µs");
        figures.add("a result", batch.bytesForEachResult(), "bytes");
        figures.add("read slowly from a coordinator with a 512 MiB heap", size, "results");
    }

    private Latency jobs(int most, BooleanSupplier goOn) throws Exception {
        return checked(most, call -> Load.atRate(rate, most, goOn, call));
    }

    private interface Driver<T> {
        T drive(Load.Call call) throws Exception;
    }

    /** Lets the driver send up to this many new jobs, and checks their answers once it has finished. */
    private <T> T checked(int most, Driver<T> driver) throws Exception {
        List<Task> tasks = workload.fresh(most);
        byte[][] answers = new byte[most][];
        T measured = driver.drive(number -> answers[number] = workload.solve(tasks.get(number)));
        for (int number = 0; number < most && answers[number] != null; number++) {
            workload.check(tasks.get(number), answers[number]);
        }
        return measured;
    }

    private double plainRate() {
        long start = 0;
        List<Task> tasks = workload.fresh(PLAIN_TASKS + WARM_UPS);
        for (int at = 0; at < tasks.size(); at++) {
            start = at == WARM_UPS ? System.nanoTime() : start;
            new PlainModel(Presolve.relevant(Problem.of(workload.pool(), tasks.get(at), Options.DEFAULTS)))
                    .solve(GeneralSolver.HIGHS, 60_000);
        }
        return PLAIN_TASKS * 1e9 / (System.nanoTime() - start);
    }

    private static double median(Callable<Double> measure) throws Exception {
        double[] figures = new double[WARM_UPS + REPEATS];
        for (int run = 0; run < figures.length; run++) {
            figures[run] = measure.call();
        }
        Arrays.sort(figures, WARM_UPS, figures.length);
        return figures[WARM_UPS + REPEATS / 2];
    }
}
