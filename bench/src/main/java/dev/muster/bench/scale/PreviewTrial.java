package dev.muster.bench.scale;

import dev.muster.bench.scale.Callers.Answer;
import dev.muster.bench.scale.Callers.Round;
import dev.muster.bench.timing.Rounds;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Previews of distinct tasks, beside the cheapest route that there is, and against jobs for the same tasks. */
final class PreviewTrial {
    private static final int WARM_UPS = 4;
    private static final int COMPARED = 2000;

    private PreviewTrial() {}

    static void run(Figures figures, Deployment deployment, int count) throws Exception {
        double[][] medians =
                Rounds.medians(WARM_UPS, List.of(() -> probes(deployment, count), () -> previews(deployment, count)));
        figures.add("/healthz, " + JobTrial.CALLERS + " callers", medians[0][0], "calls/s");
        figures.add("previews", medians[1][0], "previews/s");
        figures.ratio("previews / healthz", medians[1][0], medians[0][0]);
        figures.add("CPU for a preview in the coordinator", medians[1][1], "µs");
        figures.add(
                "previews with the same team as their job", compare(deployment, Math.min(count, COMPARED)), "tasks");
    }

    private static double[] probes(Deployment deployment, int count) throws IOException {
        try (Callers callers = new Callers(deployment.coordinator().port(), JobTrial.CALLERS)) {
            byte[] probe = Callers.request("GET", "/healthz", new byte[0]);
            return new double[] {callers.send(Collections.nCopies(count, probe)).rate()};
        }
    }

    private static double[] previews(Deployment deployment, int count) throws IOException {
        List<Task> tasks = deployment.workload().fresh(count);
        double[] before = deployment.cpuMicros();
        Round round = JobTrial.send(deployment, "/v1/previews", tasks);
        double cpu = deployment.cpuMicrosSince(before, count)[0];
        for (int at = 0; at < count; at++) {
            Answer answer = round.answers().get(at);
            if (answer.status() != 429) {
                deployment.workload().check(tasks.get(at), answer.body());
            }
        }
        return new double[] {round.rate(), cpu};
    }

    private static int compare(Deployment deployment, int count) throws IOException {
        List<Task> tasks = deployment.workload().fresh(count);
        List<Answer> jobs =
                JobTrial.send(deployment, "/v1/jobs?wait=120s", tasks).answers();
        for (int at = 0; at < count; at++) {
            Team previewed = team(deployment
                    .coordinator()
                    .post("/v1/previews", deployment.workload().jobBody(tasks.get(at))));
            Team solved = team(jobs.get(at).body());
            if (solved == null || !Objects.equals(previewed, solved)) {
                throw new IllegalStateException(
                        "the preview of " + tasks.get(at) + " gave " + previewed + ", and its job " + solved);
            }
        }
        return count;
    }

    private static @Nullable Team team(byte[] job) {
        return Json.readOwn(job, JobJson::readResult).team();
    }
}
