package dev.muster.bench.scale;

import dev.muster.bench.data.MadeUpMarket;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;

/** What ten times the experts cost in load time, solving time and heap, and what a patch costs beside a reload. */
final class PoolTrial {
    private static final MadeUpMarket MARKET = new MadeUpMarket(2000, 0);
    private static final List<Task> MODELS = MARKET.tasks(5000, 4, 8).toList();
    private static final int TASKS = 2000;
    private static final int PATCHES = 41;
    private static final int JOBS_A_SECOND = 20;

    private record Costs(double loadSeconds, double solveMs, double heapBytes) {}

    private final Processes processes;
    private final Figures figures;
    private final Client coordinator;
    private final Workload neighbour;

    private PoolTrial(Processes processes, Figures figures, Client coordinator) {
        this.processes = processes;
        this.figures = figures;
        this.coordinator = coordinator;
        neighbour = new Workload(
                processes, coordinator, "neighbour", MARKET.pool(1000).build(), MODELS);
    }

    static void run(Processes processes, Figures figures, int experts) throws Exception {
        Client coordinator = processes.coordinator("pools", "1g");
        processes.worker("pools", "1g", 0).awaitReady();
        PoolTrial trial = new PoolTrial(processes, figures, coordinator.awaitReady());
        trial.neighbour.upload();
        Workload warmUp = new Workload(
                processes, coordinator, "bench", MARKET.pool(experts / 10).build(), MODELS);
        warmUp.upload();
        warmUp.batch(5 * TASKS).run();
        Costs small = trial.measure(experts / 10, false);
        Costs large = trial.measure(experts, true);
        figures.ratio("growth of load time", large.loadSeconds(), small.loadSeconds());
        figures.ratio("growth of solving time", large.solveMs(), small.solveMs());
        figures.ratio("growth of heap", large.heapBytes(), small.heapBytes());
    }

    private Costs measure(int experts, boolean patched) throws Exception {
        long before = liveHeap();
        Pool pool = MARKET.pool(experts).build();
        long heap = liveHeap() - before;
        Workload workload = new Workload(processes, coordinator, "bench", pool, MODELS);
        FutureTask<Double> loading = new FutureTask<>(workload::upload);
        List<Task> others = neighbour.fresh(TASKS);
        new Thread(loading, "pool-upload").start();
        Load.Latency beside = Load.atRate(
                JOBS_A_SECOND,
                TASKS,
                () -> !loading.isDone(),
                number -> neighbour.check(others.get(number), neighbour.solve(others.get(number))));
        double loadSeconds = loading.get();
        Workload.Batch batch = workload.batch(TASKS);
        batch.run();
        Costs costs = new Costs(loadSeconds, batch.check(), heap);
        figures.add(experts + " experts: load, until a job is solved", loadSeconds, "s");
        figures.add(experts + " experts: p99 on another pool meanwhile", beside.p99(), "ms");
        figures.add(experts + " experts: solving a task, in a 1 GiB heap", 1000 * costs.solveMs(), "µs");
        figures.add(experts + " experts: heap of the pool", (double) heap / (1 << 20), "MiB");
        if (patched) {
            double patchSeconds = patchSeconds(workload);
            figures.add("patch of one expert, until a job has used it", 1000 * patchSeconds, "ms");
            figures.ratio("patch / reload", patchSeconds, loadSeconds);
        }
        return costs;
    }

    /** The median time to give one expert a new skill and see them hired for it. */
    private double patchSeconds(Workload workload) throws Exception {
        double[] seconds = new double[PATCHES];
        for (int number = 0; number < PATCHES; number++) {
            Expert expert = Expert.of("e" + number, 1, "s0", "new" + number);
            byte[] patch = Json.bytes(
                    out -> PoolJson.writePatch(out, new Patch(List.of(expert), List.of(), List.of(), List.of())));
            long start = System.nanoTime();
            coordinator.patch("/v1/pools/bench", patch);
            byte[] answer = workload.solve(Task.of("t", "s0", "new" + number));
            seconds[number] = (System.nanoTime() - start) / 1e9;
            Team team = Json.readOwn(answer, JobJson::readResult).team();
            if (team == null || !team.members().equals(List.of(expert.id()))) {
                throw new IllegalStateException("a job after the patch of " + expert.id() + " gave " + team);
            }
        }
        Arrays.sort(seconds);
        return seconds[PATCHES / 2];
    }

    static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
