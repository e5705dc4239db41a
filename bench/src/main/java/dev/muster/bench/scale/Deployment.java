package dev.muster.bench.scale;

import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.io.IOException;
import java.util.List;

/** A coordinator and a worker of one build on the shared broker, with a pool loaded. */
record Deployment(Processes processes, Client coordinator, Client worker, Workload workload) {
    /** Returns at once, so that several can start together. */
    static Deployment start(Processes processes, String classPath, String topics, Pool pool, List<Task> models)
            throws IOException {
        Client coordinator = processes.coordinator(classPath, topics, "512m");
        Client worker = processes.worker(classPath, topics, "1g", 0);
        return new Deployment(
                processes, coordinator, worker, new Workload(processes, coordinator, "bench", pool, models));
    }

    Deployment awaitReady() throws IOException, InterruptedException {
        coordinator.awaitReady();
        worker.awaitReady();
        workload.upload();
        return this;
    }

    /** The CPU time so far of the coordinator, the worker and the broker, in microseconds. */
    double[] cpuMicros() {
        return new double[] {
            CpuTime.micros(coordinator.process()), CpuTime.micros(worker.process()), CpuTime.micros(processes.broker())
        };
    }

    /** What each of the three has used since an earlier reading, for each of this many tasks. */
    double[] cpuMicrosSince(double[] before, int tasks) {
        double[] used = cpuMicros();
        for (int at = 0; at < used.length; at++) {
            used[at] = (used[at] - before[at]) / tasks;
        }
        return used;
    }
}
