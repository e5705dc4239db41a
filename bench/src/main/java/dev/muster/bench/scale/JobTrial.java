package dev.muster.bench.scale;

import dev.muster.bench.scale.Callers.Round;
import dev.muster.bench.scale.Load.Latency;
import dev.muster.bench.timing.Rounds;
import dev.muster.core.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Single jobs: their rate under many callers beside another build's, and their latency beside the echo's. */
final class JobTrial {
    static final int CALLERS = 256;

    /** The JIT compilers of three services share the cores with the load, and need most of a minute. */
    private static final int WARM_UPS = 12;

    private static final int LATENCY_WARM_UPS = 1;
    private static final int LATENCY_SECONDS = 5;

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
        Load.Call bare = number -> echo.roundTrip();
        // One caller at a time, so that both run the paths of a trickle often enough to have them compiled.
        Load.oneByOne(most / 3, bare);
        workload.checked(most / 3, call -> Load.oneByOne(most / 3, call));
        System.gc();
        double[][] medians = Rounds.medians(
                LATENCY_WARM_UPS,
                List.of(
                        () -> percentiles(Load.atRate(rate, calls, () -> true, bare)),
                        () -> percentiles(
                                workload.checked(calls, call -> Load.atRate(rate, calls, () -> true, call)))));
        figures.add("echo p50 at " + rate + "/s", medians[0][0], "ms");
        figures.add("echo p99", medians[0][1], "ms");
        figures.add("job p50 at " + rate + "/s", medians[1][0], "ms");
        figures.add("job p99", medians[1][1], "ms");
        figures.ratio("job p50 / echo p50", medians[1][0], medians[0][0]);
        figures.ratio("job p99 / echo p99", medians[1][1], medians[0][1]);
    }

    private static double[] percentiles(Latency latency) {
        return new double[] {latency.p50(), latency.p99()};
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
