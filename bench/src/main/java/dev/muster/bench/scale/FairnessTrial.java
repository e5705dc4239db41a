package dev.muster.bench.scale;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** How long one pool's small allocations wait while another pool's batch of hard tasks fills the long lane. */
final class FairnessTrial {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int HARD_TASKS = 200;
    private static final int HARD_SKILLS = 400;
    private static final long TIME_LIMIT_MS = 5000;
    private static final int SLOTS = 2;
    private static final int ALLOCATIONS = 3;

    private final Processes processes;
    private final Client coordinator;
    private final MadeUpMarket market = new MadeUpMarket(75, 0);
    private final SplittableRandom random = new SplittableRandom(0);
    private int allocated;

    private FairnessTrial(Processes processes, Client coordinator) {
        this.processes = processes;
        this.coordinator = coordinator;
    }

    static void run(Processes processes, Figures figures) throws IOException, InterruptedException {
        Client coordinator = processes.coordinator("fairness", "512m");
        Client worker = processes.worker("fairness", "1g", SLOTS).awaitReady();
        new FairnessTrial(processes, coordinator.awaitReady()).measure(worker, figures);
    }

    private void measure(Client worker, Figures figures) throws IOException, InterruptedException {
        upload("small", market.pool(1000).build());
        upload("hard", hardPool());
        allocate();
        figures.add("small allocation, alone", allocate(), "ms");

        List<Task> hard = IntStream.range(0, HARD_TASKS)
                .mapToObj(number ->
                        Task.builder("h" + number, skills(HARD_SKILLS * 3 / 4)).build())
                .toList();
        String batch = post("/v1/batches", "hard", hard).get("id").asText();
        // A task that is proven in its short budget ends, and is then not hard.
        while (worker.metric("muster_worker_moved_total") < HARD_TASKS) {
            if (ended(batch) > HARD_TASKS / 4) {
                throw new IllegalStateException("the batch's tasks are not hard enough to fill the long lane");
            }
            Thread.sleep(200);
        }
        double slowest = 0;
        for (int round = 0; round < ALLOCATIONS; round++) {
            slowest = Math.max(slowest, allocate());
        }
        figures.add("the slowest of three, behind 200 hard tasks of 5 s", slowest, "ms");
        figures.ratio("that / the batch's time limit", slowest, TIME_LIMIT_MS);
        figures.add("hard tasks that had not ended by then", HARD_TASKS - ended(batch), "tasks");
    }

    /** Returns the milliseconds from the request to the answer. */
    private double allocate() throws IOException {
        List<Task> tasks =
                market.tasks(3 * ++allocated, 3, 5).skip(3L * (allocated - 1)).toList();
        long start = System.nanoTime();
        JsonNode answer = post("/v1/allocations?wait=120s", "small", tasks);
        double ms = (System.nanoTime() - start) / 1e6;
        if (!answer.get("status").asText().equals("done")
                || !answer.get("optimal").asBoolean()) {
            throw new IllegalStateException("the allocation has no proven answer after " + Math.round(ms) + " ms");
        }
        return ms;
    }

    private int ended(String batch) throws IOException {
        try (InputStream in = coordinator.get("/v1/batches/" + batch)) {
            return JSON.readTree(in).at("/counts/done").asInt();
        }
    }

    /** With equal fees and skills at random, many teams are nearly as good as the best, so a proof takes very long. */
    private Pool hardPool() {
        PoolBuilder builder = Pool.builder();
        IntStream.range(0, 2000).forEach(number -> builder.add(new Expert("e" + number, skills(20), 10.0, 1)));
        return builder.build();
    }

    private List<String> skills(int count) {
        return random.ints(0, HARD_SKILLS)
                .distinct()
                .limit(count)
                .mapToObj(skill -> "s" + skill)
                .toList();
    }

    private void upload(String name, Pool pool) throws IOException {
        coordinator.upload("PUT", "/v1/pools/" + name, "application/json", processes.poolFile(name, pool));
    }

    private JsonNode post(String route, String pool, List<Task> tasks) throws IOException {
        RequestSettings request = RequestSettings.of(
                pool, Options.builder().timeLimitMs(TIME_LIMIT_MS).build());
        return JSON.readTree(coordinator.post(route, Json.bytes(out -> RequestJson.writeTasks(out, request, tasks))));
    }
}
