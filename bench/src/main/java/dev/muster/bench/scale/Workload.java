package dev.muster.bench.scale;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.bench.data.LookAlikes;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/** One pool in a running service, with tasks that never repeat, and the check of every answer against a local solve. */
final class Workload {
    private static final Options OPTIONS = Options.builder().timeLimitMs(60_000).build();

    private final Processes processes;
    private final Client coordinator;
    private final Pool pool;
    private final RequestSettings request;
    private final LookAlikes lookAlikes;

    /** New tasks have the widths and the skill frequencies of the {@code models}. */
    Workload(Processes processes, Client coordinator, String name, Pool pool, List<Task> models) {
        this.processes = processes;
        this.coordinator = coordinator;
        this.pool = pool;

        request = new RequestSettings(name, OPTIONS, null, null, RequestSettings.NO_MAX_LOAD);
        lookAlikes = new LookAlikes(models);
    }

    Pool pool() {
        return pool;
    }

    /** Returns the seconds from the start of the upload until a worker has solved a job on the new pool. */
    double upload() throws IOException {
        Path file = processes.poolFile(request.pool(), pool);
        Task task = fresh(1).get(0);
        long start = System.nanoTime();
        coordinator.upload("PUT", "/v1/pools/" + request.pool(), "application/json", file);
        byte[] answer = solve(task);
        double seconds = (System.nanoTime() - start) / 1e9;
        check(task, answer);
        return seconds;
    }

    List<Task> fresh(int count) {
        return lookAlikes.next(count);
    }

    byte[] jobBody(Task task) {
        return Json.bytes(out -> RequestJson.writeJob(out, request, task));
    }

    /** The ended job, as it came. */
    byte[] solve(Task task) throws IOException {
        return coordinator.post("/v1/jobs?wait=120s", jobBody(task));
    }

    interface Driver<T> {
        T drive(Load.Call call) throws Exception;
    }

    /** Lets the driver send up to this many new jobs, and checks their answers once it has finished. */
    <T> T checked(int most, Driver<T> driver) throws Exception {
        List<Task> tasks = fresh(most);
        byte[][] answers = new byte[most][];
        T measured = driver.drive(number -> answers[number] = solve(tasks.get(number)));
        for (int number = 0; number < most && answers[number] != null; number++) {
            check(tasks.get(number), answers[number]);
        }
        return measured;
    }

    Batch batch(int count) throws IOException {
        return new Batch(fresh(count));
    }

    /** Returns the milliseconds that the worker spent solving. */
    double check(Task task, byte[] answer) {
        return check(task, Json.readOwn(answer, JobJson::readResult));
    }

    private double check(Task task, Result result) {
        Team team = result.team();
        Team expected = Matcher.exact().match(pool, task, OPTIONS).team();
        if (team == null || expected == null || !result.optimal() || team.value() != expected.value()) {
            throw new IllegalStateException(
                    "the service gave " + result + " for " + task + ", where the best team is " + expected);
        }
        return result.solveMs();
    }

    /** A batch whose body is ready on disk, so that making and checking it stay out of its time. */
    final class Batch {
        private final List<Task> tasks;
        private final Path body = processes.file("batch.json");
        private final Path results = processes.file("results.ndjson");
        private String id = "";

        private Batch(List<Task> tasks) throws IOException {
            this.tasks = tasks;
            try (JsonGenerator out = Json.generator(Files.newOutputStream(body))) {
                RequestJson.writeTasks(out, request, tasks);
            }
        }

        /** Tasks a second, from the first byte sent to the last result read. */
        double run() throws IOException, InterruptedException {
            long start = System.nanoTime();
            id = coordinator
                    .upload("POST", "/v1/batches", "application/json", body)
                    .path("id")
                    .asText();
            read(0);
            return tasks.size() * 1e9 / (System.nanoTime() - start);
        }

        /** Reads the results, stalling for this long at the start and for a thousandth of it after each 64 KiB. */
        void read(long stallMs) throws IOException, InterruptedException {
            try (InputStream in = coordinator.get("/v1/batches/" + id + "/results");
                    OutputStream out = Files.newOutputStream(results)) {
                Thread.sleep(stallMs);
                byte[] buffer = new byte[64 << 10];
                for (int length = in.readNBytes(buffer, 0, buffer.length);
                        length > 0;
                        length = in.readNBytes(buffer, 0, buffer.length)) {
                    out.write(buffer, 0, length);
                    if (stallMs > 0) {
                        Thread.sleep(stallMs / 1000);
                    }
                }
            }
        }

        /** Checks that each task has exactly one result, and the right one. Returns the mean solving time in ms. */
        double check() throws IOException {
            BitSet seen = new BitSet();
            double solveMs = 0;
            try (BufferedReader lines = Files.newBufferedReader(results)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    Result result = Json.readOwn(line.getBytes(StandardCharsets.UTF_8), JobJson::readResult);
                    int position = Integer.parseInt(result.taskId());
                    if (seen.get(position)) {
                        throw new IllegalStateException("task " + position + " was answered twice");
                    }
                    seen.set(position);
                    solveMs += Workload.this.check(tasks.get(position), result);
                }
            }
            if (seen.cardinality() != tasks.size()) {
                throw new IllegalStateException(
                        "only " + seen.cardinality() + " of " + tasks.size() + " tasks were answered");
            }
            return solveMs / tasks.size();
        }

        double bytesForEachResult() throws IOException {
            return (double) Files.size(results) / tasks.size();
        }
    }
}
