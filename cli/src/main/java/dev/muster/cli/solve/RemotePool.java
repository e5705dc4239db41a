package dev.muster.cli.solve;

import dev.muster.core.Allocation;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.output.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A pool on a server, and the work that is done on it. One that has no name is deleted on closing. */
final class RemotePool implements AutoCloseable {
    private static final String WAIT = "?wait=5s";
    private static final int MOST_IDLE_RECONNECTS = 5;

    private final Server server;
    private final String name;
    private final boolean temporary;
    private final @Nullable Long version;

    /** Uploads the pool if there is one, and otherwise uses the one of that name. */
    RemotePool(Server server, @Nullable String name, @Nullable Pool pool) {
        this.server = server;
        this.name = name == null ? "cli-" + UUID.randomUUID() : name;
        temporary = name == null;
        version = pool == null
                ? null
                : server.call("PUT", path(), generator -> PoolJson.write(generator, pool))
                        .path("version")
                        .asLong();
    }

    /** Trains the model that {@code gnn-pool} needs, which a pool that was just uploaded lacks. */
    void train(Options options, Interruption interruption) {
        Job job = server.call(
                "POST",
                path() + "/models",
                generator -> {
                    generator.writeStartObject();
                    RequestJson.writeFields(generator, request(options, RequestSettings.NO_MAX_LOAD, null));
                    generator.writeEndObject();
                },
                JobJson::read);
        job = await(job, interruption);
        if (job.result().status() == Status.FAILED) {
            throw new IllegalStateException("cannot train the pool's model: "
                    + Terminal.safe(String.valueOf(job.result().reason())));
        }
    }

    /** Solves the tasks as a batch, and passes on the jobs in the tasks' order. */
    void solve(List<Task> tasks, Options options, Interruption interruption, IntConsumer ended, Consumer<Job> sink) {
        String batch = submit("/v1/batches", request(options, RequestSettings.NO_MAX_LOAD, null), tasks);
        interruption.onCancel(() -> server.delete(batch));
        Map<String, Integer> awaited = new HashMap<>();
        tasks.forEach(task -> awaited.put(task.id(), awaited.size()));
        Map<Integer, Job> early = new HashMap<>();
        int[] next = {0};
        // A stream that breaks is read again from its start, and jobs that came before are passed over.
        for (int idle = 0; !awaited.isEmpty(); ) {
            int before = awaited.size();
            stream(batch + "/results?heartbeat=5s", job -> {
                Integer position = awaited.remove(job.result().taskId());
                if (position != null) {
                    early.put(position, job);
                    ended.accept(tasks.size() - awaited.size());
                }
                for (Job ready; (ready = early.remove(next[0])) != null; next[0]++) {
                    if (ready.result().status() != Status.CANCELLED
                            || ready.result().team() != null) {
                        sink.accept(ready);
                    }
                }
            });
            // A proxy cuts a stream that has nothing to say, so only one that ends short of an ended batch is at fault.
            boolean stuck = awaited.size() == before && hasEnded(batch);
            idle = stuck ? idle + 1 : 0;
            if (idle > MOST_IDLE_RECONNECTS) {
                throw new IllegalStateException(
                        "the results of " + batch + " keep ending with " + awaited.size() + " jobs missing");
            }
            Server.pause(awaited.size() < before ? 0 : Math.max(1, idle));
        }
    }

    /** Holds a team for one task after another, so that earlier tasks choose first. */
    void hold(List<Task> tasks, Options options, long holdMs, Interruption interruption, Consumer<Job> sink) {
        RequestSettings request = request(options, RequestSettings.NO_MAX_LOAD, holdMs);
        for (int at = 0; at < tasks.size() && !interruption.isCancelled(); at++) {
            Task task = tasks.get(at);
            Job job = server.call(
                    "POST",
                    "/v1/jobs?wait=1s",
                    generator -> RequestJson.writeJob(generator, request, task),
                    JobJson::read);
            sink.accept(job.result().status().isFinal() ? job : await(job, interruption));
        }
    }

    AllocationJob allocate(
            List<Task> tasks,
            Options options,
            int maxLoad,
            @Nullable Long holdMs,
            Interruption interruption,
            Consumer<Allocation> progress) {
        String allocation = submit("/v1/allocations", request(options, maxLoad, holdMs), tasks);
        return await(
                allocation,
                JobJson::readAllocation,
                state -> state.allocation().status(),
                state -> progress.accept(state.allocation()),
                interruption);
    }

    @Override
    public void close() {
        if (temporary) {
            server.delete(path());
        }
    }

    private Job await(Job job, Interruption interruption) {
        return await(
                "/v1/jobs/" + Server.segment(job.id()),
                JobJson::read,
                state -> state.result().status(),
                state -> {},
                interruption);
    }

    private <T> T await(
            String path,
            Json.Decoder<T> decoder,
            Function<T, Status> status,
            Consumer<T> progress,
            Interruption interruption) {
        interruption.onCancel(() -> server.delete(path));
        while (true) {
            T state = server.call("GET", path + WAIT, null, decoder);
            if (status.apply(state).isFinal()) {
                return state;
            }
            progress.accept(state);
        }
    }

    /** Returns the path of what was accepted. */
    private String submit(String route, RequestSettings request, List<Task> tasks) {
        return route + "/"
                + Server.segment(
                        server.call("POST", route, generator -> RequestJson.writeTasks(generator, request, tasks))
                                .path("id")
                                .asText());
    }

    private boolean hasEnded(String batch) {
        String status = server.call("GET", batch, null).path("status").asText();
        return !status.equals(Status.QUEUED.toString()) && !status.equals(Status.RUNNING.toString());
    }

    private void stream(String path, Consumer<Job> sink) {
        try (InputStream results = server.open("GET", path, null)) {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = results.read(buffer)) >= 0; ) {
                int from = 0;
                for (int at = 0; at < read; at++) {
                    if (buffer[at] == '\n') {
                        line.write(buffer, from, at - from);
                        from = at + 1;
                        if (line.size() > 1) {
                            sink.accept(server.decode(line.toByteArray(), JobJson::read));
                        }
                        line.reset();
                    }
                }
                line.write(buffer, from, read - from);
            }
        } catch (IOException cut) {
            // The caller sees what is missing, and opens the stream again.
        }
    }

    private RequestSettings request(Options options, int maxLoad, @Nullable Long holdMs) {
        return new RequestSettings(name, options, version, null, maxLoad, null, holdMs);
    }

    private String path() {
        return "/v1/pools/" + Server.segment(name);
    }
}
