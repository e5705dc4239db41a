package dev.muster.worker.gnn.tensor;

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
 * <p>Waiting runs with equal keys are packed into a batch, whoever handed them in. Work that has begun
 * shares the time equally, step by step, so a short training overtakes a long one. A caller's batches go one after
 * another, since side by side they would use up each other's time limits.
 */
public final class DeviceThread implements AutoCloseable {
    /** Past this many bytes a batch on the CPU falls out of the cache, and gains nothing from more tasks. */
    private static final long CPU_BATCH_BYTES = 32L << 20;
    /** Padding of this many bytes takes the CPU as long as the fixed cost of an epoch. */
    private static final long CPU_FREE_PADDING_BYTES = 4L << 20;

    private record Waiting(Batchable run, Object caller) {}

    private final Resources resources;
    private final IntConsumer onBatch;
    private final Thread thread = new Thread(this::serve, "muster-gnn-trainer");
    private final CompletableFuture<String> device = new CompletableFuture<>();

    // Guarded by this.
    private final List<Waiting> waitingRuns = new ArrayList<>();
    private final List<DeviceWork> waitingWork = new ArrayList<>();
    private @Nullable Throwable refusal;

    // The training thread's own.
    private final List<Turn> turns = new ArrayList<>();
    private long turnBytes;

    /** Work that has begun. */
    private static final class Turn {
        final DeviceWork work;
        final Set<Object> callers = new HashSet<>();
        long nanos;

        Turn(DeviceWork work) {
            this.work = work;
        }
    }

    /** Loads libtorch in the background. {@code onBatch} hears how many runs each batch has. */
    public DeviceThread(Resources resources, IntConsumer onBatch) {
        this.resources = resources;
        this.onBatch = onBatch;
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits until libtorch is loaded, and names the device. Throws what {@link Torch#open} threw. */
    public String device() {
        return Await.result(device);
    }

    /** The same, without the wait. It must not be completed from outside. */
    public CompletableFuture<String> loaded() {
        return device;
    }

    /** Queues the runs. Each is either trained in a batch or failed. */
    public synchronized void train(List<? extends Batchable> runs, Object caller) {
        for (Batchable run : runs) {
            if (refusal == null) {
                waitingRuns.add(new Waiting(run, caller));
            } else {
                run.fail(refusal);
            }
        }
        notifyAll();
    }

    public synchronized void submit(DeviceWork work) {
        if (refusal == null) {
            waitingWork.add(work);
            notifyAll();
        } else {
            work.fail(refusal);
        }
    }

    /** Runs one step on the device and waits for it. Its tensors are freed afterwards. */
    public <T> T call(long bytes, Function<Torch, T> work) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        submit(new DeviceWork() {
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
        return Await.result(answer);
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
            turns.forEach(turn -> turn.work.fail(cause));
        }
    }

    /** Fails waiting and later work, and returns the first reason ever given for that. */
    private synchronized Throwable refuse(Throwable reason) {
        Throwable cause = refusal == null ? reason : refusal;
        refusal = cause;
        waitingRuns.forEach(waiting -> waiting.run().fail(cause));
        waitingWork.forEach(work -> work.fail(cause));
        waitingRuns.clear();
        waitingWork.clear();
        notifyAll();
        return cause;
    }

    private void step(Torch torch) {
        Turn turn =
                turns.stream().min(Comparator.comparingLong(each -> each.nanos)).orElseThrow();
        long began = System.nanoTime();
        boolean more = false;
        try {
            more = turn.work.step(torch);
        } catch (RuntimeException | OutOfMemoryError failure) {
            turn.work.fail(failure);
        }
        turn.nanos += System.nanoTime() - began;
        if (!more) {
            turns.remove(turn);
            turnBytes -= turn.work.bytes();
            turn.work.close();
        }
    }

    /** Begins the waiting work that there is room for, and waits if there is none at all. False once closed. */
    private synchronized boolean admit(boolean gpu) throws InterruptedException {
        while (refusal == null && turns.isEmpty() && waitingRuns.isEmpty() && waitingWork.isEmpty()) {
            wait();
        }
        while (!waitingWork.isEmpty() && hasRoom(waitingWork.get(0).bytes())) {
            begin(waitingWork.remove(0));
        }
        // Work that waits for memory keeps its place: no batch begins ahead of it.
        if (waitingWork.isEmpty() && !waitingRuns.isEmpty()) {
            admitBatch(gpu);
        }
        return refusal == null;
    }

    private void admitBatch(boolean gpu) {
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
        DeviceWork batch = first.run().batch(group.stream().map(Waiting::run).toList());
        if (hasRoom(batch.bytes())) {
            waitingRuns.removeAll(group);
            Turn turn = begin(batch);
            group.forEach(waiting -> turn.callers.add(waiting.caller()));
            onBatch.accept(group.size());
        }
    }

    /** The waiting runs that best share tensors with this one, itself among them. */
    private List<Waiting> companions(Waiting first, boolean gpu) {
        Object key = first.run().batchKey();
        List<Waiting> alike = waitingRuns.stream()
                .filter(waiting -> waiting.run().batchKey().equals(key))
                .toList();
        long perNode = alike.stream()
                .map(Waiting::run)
                .mapToLong(run -> run.bytes(run.nodes()) / run.nodes())
                .max()
                .orElseThrow();
        // Half of the memory stays free for what arrives next.
        long most = Math.min(resources.memoryBytes() / 2, gpu ? Long.MAX_VALUE : CPU_BATCH_BYTES);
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

    private Turn begin(DeviceWork work) {
        Turn turn = new Turn(work);
        turn.nanos = turns.stream().mapToLong(each -> each.nanos).min().orElse(0);
        turns.add(turn);
        turnBytes += work.bytes();
        return turn;
    }
}
