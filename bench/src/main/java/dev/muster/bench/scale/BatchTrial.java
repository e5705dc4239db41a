package dev.muster.bench.scale;

import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.bench.scale.Load.Latency;
import dev.muster.bench.timing.Rounds;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.presolve.Presolve;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Batches beside the echo, with what each process spends on a task, and single jobs beside a huge batch. */
final class BatchTrial {
    private static final int WARM_UPS = 6;
    private static final int PLAIN_TASKS = 30;
    private static final int IDLE_SECONDS = 10;
    private static final int MOST_SECONDS_BESIDE = 120;
    private static final long READER_STALL_MS = 5000;

    private BatchTrial() {}

    static void rate(Figures figures, Deployment own, @Nullable Deployment other, Echo echo, int size)
            throws Exception {
        List<Rounds.Measure> measures =
                new ArrayList<>(List.of(() -> new double[] {echo.rate(size)}, () -> batch(own, size)));
        if (other != null) {
            measures.add(() -> batch(other, size));
        }
        double[][] medians = Rounds.medians(WARM_UPS, measures);
        double[] batch = medians[1];
        double plainRate = plainRate(own.workload());
        figures.add("echo", medians[0][0], "records/s");
        figures.add("plain HiGHS model in the process", plainRate, "tasks/s");
        figures.add("batch of " + size, batch[0], "tasks/s");
        figures.ratio("batch / echo", batch[0], medians[0][0]);
        figures.ratio("batch / plain HiGHS model", batch[0], plainRate);
        figures.add("CPU for a task in the coordinator", batch[1], "µs");
        figures.add("of that, on the threads that follow jobs", batch[4], "µs");
        figures.add("and on the busier of the two", batch[6], "µs");
        figures.add("and on those that write its index to disk", batch[5], "µs");
        figures.add("CPU for a task in the worker", batch[2], "µs");
        figures.add("CPU for a task in the broker", batch[3], "µs");
        if (other != null) {
            figures.add("batch of the other build", medians[2][0], "tasks/s");
            figures.add("its thread that follows jobs", medians[2][4], "µs");
            figures.ratio("following jobs / the other build", batch[4], medians[2][4]);
        }
    }

    static void besideAHugeBatch(Figures figures, Workload workload, int rate, int size) throws Exception {
        int calls = Math.min(size / 100, rate * IDLE_SECONDS);
        Latency idle = workload.checked(calls, call -> Load.atRate(rate, calls, () -> true, call));
        Workload.Batch batch = workload.batch(size);
        FutureTask<Double> running = new FutureTask<>(batch::run);
        Latency busy = workload.checked(rate * MOST_SECONDS_BESIDE, call -> {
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

    private static double[] batch(Deployment deployment, int size) throws IOException, InterruptedException {
        Workload.Batch batch = deployment.workload().batch(size);
        ProcessHandle coordinator = deployment.coordinator().process();
        double followed = CpuTime.micros(coordinator, "muster-follow-jobs");
        double applied = CpuTime.micros(coordinator, "muster-apply-jobs");
        double written = CpuTime.micros(coordinator, "rocksdb");
        double[] before = deployment.cpuMicros();
        double rate = batch.run();
        double[] cpu = deployment.cpuMicrosSince(before, size);
        double fetching = (CpuTime.micros(coordinator, "muster-follow-jobs") - followed) / size;
        double applying = (CpuTime.micros(coordinator, "muster-apply-jobs") - applied) / size;
        double writing = (CpuTime.micros(coordinator, "rocksdb") - written) / size;
        batch.check();
        return new double[] {rate, cpu[0], cpu[1], cpu[2], fetching + applying, writing, Math.max(fetching, applying)};
    }

    private static double plainRate(Workload workload) {
        long start = 0;
        List<Task> tasks = workload.fresh(PLAIN_TASKS + WARM_UPS);
        for (int at = 0; at < tasks.size(); at++) {
            start = at == WARM_UPS ? System.nanoTime() : start;
            new PlainModel(Presolve.relevant(Problem.of(workload.pool(), tasks.get(at), Options.DEFAULTS)))
                    .solve(GeneralSolver.HIGHS, 60_000);
        }
        return PLAIN_TASKS * 1e9 / (System.nanoTime() - start);
    }
}
