package dev.muster.bench.scale;

import dev.muster.bench.scale.Callers.Round;
import dev.muster.bench.scale.Load.Latency;
import dev.muster.core.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Single jobs: their rate under many callers beside another build's, and their latency beside the echo's. */
final class JobTrial {
    static final int CALLERS = 256;

    private static final int WARM_UPS = 5;
    private static final int LATENCY_SECONDS = 10;

    private JobTrial() {}

    /** @param seconds how long a round is to take, so that a slower build gets as long to warm up */
    static void rate(Figures figures, Deployment own, @Nullable Deployment other, double seconds) throws Exception {
        List<Rounds.Measure> builds = new ArrayList<>(List.of(flatOut(own, seconds)));
        if (other != null) {
            builds.add(flatOut(other, seconds));
        }
        double[][] medians = Rounds.medians(WARM_UPS, builds);
        figures.add("single jobs, " + CALLERS + " callers", medians[0][0], "jobs/s");
        figures.add("CPU for a job in the coordinator", medians[0][1], "µs");
        figures.add("CPU for a job in the worker", medians[0][2], "µs");
        figures.add("CPU for a job in the broker", medians[0][3], "µs");
        if (other != null) {
            figures.add("single jobs of the other build", medians[1][0], "jobs/s");
            figures.ratio("single jobs / those", medians[0][0], medians[1][0]);
        }
    }

    static void latency(Figures figures, Workload workload, Echo echo, int rate, int most) throws Exception {
        int calls = Math.min(most, rate * LATENCY_SECONDS);
        Load.flatOut(most, number -> echo.roundTrip());
        // The client of the timed calls needs its own warm-up.
        workload.checked(calls, call -> Load.flatOut(calls, call));
        System.gc();
        Latency bare = Load.atRate(rate, calls, () -> true, number -> echo.roundTrip());
        Latency jobs = workload.checked(calls, call -> Load.atRate(rate, calls, () -> true, call));
        figures.add("echo p50 at " + rate + "/s", bare.p50(), "ms");
        figures.add("echo p99", bare.p99(), "ms");
        figures.add("job p50 at " + rate + "/s", jobs.p50(), "ms");
        figures.add("job p99", jobs.p99(), "ms");
        figures.ratio("job p50 / echo p50", jobs.p50(), bare.p50());
        figures.ratio("job p99 / echo p99", jobs.p99(), bare.p99());
    }

    private static Rounds.Measure flatOut(Deployment deployment, double seconds) {
        double[] lastRate = {1000};
        return () -> {
            Workload workload = deployment.workload();
            List<Task> tasks = workload.fresh(Math.max(CALLERS, (int) (seconds * lastRate[0])));
            double[] before = deployment.cpuMicros();
            Round round = send(deployment, "/v1/jobs?wait=120s", tasks);
            double[] cpu = deployment.cpuMicrosSince(before, tasks.size());
            for (int at = 0; at < tasks.size(); at++) {
                workload.check(tasks.get(at), round.answers().get(at).body());
            }
            lastRate[0] = round.rate();
            return new double[] {round.rate(), cpu[0], cpu[1], cpu[2]};
        };
    }

    /** Posts a job's request for each task. */
    static Round send(Deployment deployment, String path, List<Task> tasks) throws IOException {
        List<byte[]> requests = tasks.stream()
                .map(task -> Callers.request("POST", path, deployment.workload().jobBody(task)))
                .toList();
        try (Callers callers = new Callers(deployment.coordinator().port(), CALLERS)) {
            return callers.send(requests);
        }
    }
}
