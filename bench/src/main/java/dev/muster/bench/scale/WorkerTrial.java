package dev.muster.bench.scale;

import dev.muster.bench.data.MadeUpMarket;
import java.util.ArrayList;
import java.util.List;

/** Whether more workers give more, on tasks whose solving takes far longer than their journey. */
final class WorkerTrial {
    private static final MadeUpMarket MARKET = new MadeUpMarket(400, 0);
    private static final int WORKERS = 6;
    private static final int WARM_UPS = 2;

    private WorkerTrial() {}

    static void run(Processes processes, Figures figures, int tasks) throws Exception {
        Client coordinator = processes.coordinator("workers", "512m");
        List<Client> workers = new ArrayList<>();
        workers.add(processes.worker("workers", "256m", 1).awaitReady());
        Workload workload = new Workload(
                processes,
                coordinator.awaitReady(),
                "bench",
                MARKET.pool(2000).build(),
                MARKET.tasks(1000, 30, 40).toList());
        workload.upload();
        double one = rate(workload, tasks);
        figures.add("one single-threaded worker, tasks of 30 to 40 skills", one, "tasks/s");
        workers.add(processes.worker("workers", "256m", 1).awaitReady());
        double two = rate(workload, 2 * tasks);
        figures.add("two of them", two, "tasks/s");
        figures.ratio("two workers / one", two, one);

        while (workers.size() < WORKERS) {
            workers.add(processes.worker("workers", "256m", 1));
        }
        double[] before = new double[WORKERS];
        for (int worker = 0; worker < WORKERS; worker++) {
            before[worker] = solved(workers.get(worker).awaitReady());
        }
        Workload.Batch batch = workload.batch(2 * tasks);
        batch.run();
        batch.check();
        int busy = 0;
        for (int worker = 0; worker < WORKERS; worker++) {
            busy += solved(workers.get(worker)) > before[worker] ? 1 : 0;
        }
        figures.add("of six workers on three partitions, got work", busy, "workers");
    }

    private static double rate(Workload workload, int tasks) throws Exception {
        for (int round = 0; round < WARM_UPS; round++) {
            workload.batch(tasks).run();
        }
        Workload.Batch batch = workload.batch(tasks);
        double rate = batch.run();
        batch.check();
        return rate;
    }

    private static double solved(Client worker) throws Exception {
        return worker.metric("muster_worker_tasks_total");
    }
}
