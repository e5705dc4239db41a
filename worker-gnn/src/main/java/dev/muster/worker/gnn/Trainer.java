package dev.muster.worker.gnn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that uses the device. Thread-safe.
 *
 * <p>Waiting runs with equal settings are packed into a {@link Cohort}, whoever handed them in. Work that has begun
 * shares the time equally, step by step, so a short training overtakes a long one. A caller's cohorts go one after
 * another, since side by side they would use up each other's time limits.
 */
final class Trainer implements AutoCloseable {
    /** Past this many bytes a cohort on the CPU falls out of the cache, and gains nothing from more tasks. */
    private static final long CPU_COHORT_BYTES = 32L << 20;
    /** Padding of this many bytes takes the CPU as long as the fixed cost of an epoch. */
    private static final long CPU_FREE_PADDING_BYTES = 4L << 20;

    private record Waiting(Run run, Object caller) {}

    private final Resources resources;
    private final IntConsumer onCohort;
    private final Thread thread = new Thread(this::serve, "muster-gnn-trainer");
    private final CompletableFuture<String> device = new CompletableFuture<>();

    // Guarded by this.
    private final List<Waiting> waitingRuns = new ArrayList<>();
    private final List<Steps> waitingSteps = new ArrayList<>();
    private @Nullable Throwable refusal;

    // The training thread's own.
    private final List<Turn> turns = new ArrayList<>();
    private long turnBytes;

    /** Work that has begun. */
    private static final class Turn {
        final Steps steps;
        final Set<Object> callers = new HashSet<>();
        long nanos;

        Turn(Steps steps) {
            this.steps = steps;
        }
    }

    /** Loads libtorch in the background. {@code onCohort} hears how many runs each cohort has. */
    Trainer(Resources resources, IntConsumer onCohort) {
        this.resources = resources;
        this.onCohort = onCohort;
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits until libtorch is loaded, and names the device. Throws what {@link Torch#open} threw. */
    String device() {
        return Failures.await(device);
    }

    /** The same, without the wait. It must not be completed from outside. */
    CompletableFuture<String> loaded() {
        return device;
    }

    /** Queues the runs. Each one's {@link Run#ended} completes, however it goes. */
    synchronized void train(List<Run> runs, Object caller) {
        for (Run run : runs) {
            if (refusal == null) {
                waitingRuns.add(new Waiting(run, caller));
            } else {
                run.ended.completeExceptionally(refusal);
            }
        }
        notifyAll();
    }

    synchronized void submit(Steps steps) {
        if (refusal == null) {
            waitingSteps.add(steps);
            notifyAll();
        } else {
            steps.fail(refusal);
        }
    }

    /** Runs one step on the device and waits for it. Its tensors are freed afterwards. */
    <T> T call(long bytes, Function<Torch, T> work) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        submit(new Steps() {
            @Override
            public long bytes() {
                return bytes;
            }

            @Override
            public boolean step(Torch torch) {
                try (Torch owner = torch.child()) {
                    answer.complete(work.apply(owner));
                }
                return false;
            }

            @Override
            public void fail(Throwable cause) {
                answer.completeExceptionally(cause);
            }

            @Override
            public void close() {}
        });
        return Failures.await(answer);
    }

    /** Fails what is unfinished, and waits for the present step to end. */
    @Override
    public void close() {
        refuse(new IllegalStateException("the GNN solvers were shut down"));
        try {
            thread.join();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve() {
        try (Torch torch = Torch.open(resources)) {
            device.complete(torch.device().isGpu() ? "gpu:" + torch.device().getDeviceId() : "cpu");
            while (admit(torch.device().isGpu())) {
                step(torch);
            }
        } catch (RuntimeException | Error | InterruptedException failure) {
            device.completeExceptionally(failure);
            refuse(failure);
        } finally {
            Throwable cause = refuse(new IllegalStateException("the training thread ended"));
            turns.forEach(turn -> turn.steps.fail(cause));
        }
    }

    /** Fails waiting and later work, and returns the first reason ever given for that. */
    private synchronized Throwable refuse(Throwable reason) {
        Throwable cause = refusal == null ? reason : refusal;
        refusal = cause;
        waitingRuns.forEach(waiting -> waiting.run().ended.completeExceptionally(cause));
        waitingSteps.forEach(steps -> steps.fail(cause));
        waitingRuns.clear();
        waitingSteps.clear();
        notifyAll();
        return cause;
    }

    private void step(Torch torch) {
        Turn turn =
                turns.stream().min(Comparator.comparingLong(each -> each.nanos)).orElseThrow();
        long began = System.nanoTime();
        boolean more = false;
        try {
            more = turn.steps.step(torch);
        } catch (RuntimeException | OutOfMemoryError failure) {
            turn.steps.fail(failure);
        }
        turn.nanos += System.nanoTime() - began;
        if (!more) {
            turns.remove(turn);
            turnBytes -= turn.steps.bytes();
            turn.steps.close();
        }
    }

    /** Begins the waiting work that there is room for, and waits if there is none at all. False once closed. */
    private synchronized boolean admit(boolean gpu) throws InterruptedException {
        while (refusal == null && turns.isEmpty() && waitingRuns.isEmpty() && waitingSteps.isEmpty()) {
            wait();
        }
        while (!waitingSteps.isEmpty() && hasRoom(waitingSteps.get(0).bytes())) {
            begin(waitingSteps.remove(0));
        }
        // Work that waits for memory keeps its place: no cohort begins ahead of it.
        if (waitingSteps.isEmpty() && !waitingRuns.isEmpty()) {
            admitCohort(gpu);
        }
        return refusal == null;
    }

    private void admitCohort(boolean gpu) {
        Waiting first = null;
        Object busy = null;
        for (Waiting waiting : waitingRuns) {
            if (waiting.caller() != busy && !isServed(waiting.caller())) {
                first = waiting;
                break;
            }
            busy = waiting.caller();
        }
        if (first == null || !hasRoom(first.run().bytes(first.run().nodes()))) {
            return;
        }
        List<Waiting> group = companions(first, gpu);
        Cohort cohort = new Cohort(group.stream().map(Waiting::run).toList());
        if (hasRoom(cohort.bytes())) {
            waitingRuns.removeAll(group);
            Turn turn = begin(cohort);
            group.forEach(waiting -> turn.callers.add(waiting.caller()));
            onCohort.accept(group.size());
        }
    }

    /** The waiting runs that best share tensors with this one, itself among them. */
    private List<Waiting> companions(Waiting first, boolean gpu) {
        Settings settings = first.run().settings;
        List<Waiting> alike = waitingRuns.stream()
                .filter(waiting -> waiting.run().settings.equals(settings))
                .toList();
        long perNode = alike.stream()
                .map(Waiting::run)
                .mapToLong(run -> run.bytes(run.nodes()) / run.nodes())
                .max()
                .orElseThrow();
        // Half of the memory stays free for what arrives next.
        long most = Math.min(resources.memoryBytes() / 2, gpu ? Long.MAX_VALUE : CPU_COHORT_BYTES);
        long padding = gpu ? most / 2 : CPU_FREE_PADDING_BYTES;
        return Packing.groups(alike, waiting -> waiting.run().nodes(), most / perNode, padding / perNode).stream()
                .filter(group -> group.contains(first))
                .findFirst()
                .orElseThrow();
    }

    private boolean isServed(Object caller) {
        return turns.stream().anyMatch(turn -> turn.callers.contains(caller));
    }

    private boolean hasRoom(long bytes) {
        return turns.isEmpty() || turnBytes + bytes <= resources.memoryBytes();
    }

    private Turn begin(Steps steps) {
        Turn turn = new Turn(steps);
        turn.nanos = turns.stream().mapToLong(each -> each.nanos).min().orElse(0);
        turns.add(turn);
        turnBytes += steps.bytes();
        return turn;
    }
}
