package dev.muster.coordinator.jobs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Makes writes in groups, one group at a time. A write that finds none under way starts at once, and those that come
 * meanwhile form the next. So groups grow with the load, and each costs Kafka, the worker and the index one round trip.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each outcome is passed on to another future.
final class GroupCommit<T> {
    private record Write<T>(Supplier<CompletableFuture<T>> start, CompletableFuture<T> outcome) {
        void run() {
            try {
                start.get().whenComplete((value, failure) -> {
                    if (failure == null) {
                        outcome.complete(value);
                    } else {
                        outcome.completeExceptionally(failure);
                    }
                });
            } catch (RuntimeException | Error failure) {
                outcome.completeExceptionally(failure);
            }
        }
    }

    private final Consumer<Runnable> together;
    private final Function<List<T>, CompletableFuture<?>> sequel;
    private final Executor executor;
    private final long patienceMs;
    private List<Write<T>> waiting = new ArrayList<>();
    private boolean underWay;

    /**
     * @param together runs the starts of one group
     * @param sequel takes the outcomes of a group, and gives what else the next is to wait for
     * @param executor starts a group that has waited
     * @param patienceMs after this long a group no longer holds up the next, as it may be waiting for one lost broker
     */
    GroupCommit(
            Consumer<Runnable> together,
            Function<List<T>, CompletableFuture<?>> sequel,
            Executor executor,
            long patienceMs) {
        this.together = together;
        this.sequel = sequel;
        this.executor = executor;
        this.patienceMs = patienceMs;
    }

    /** @param start must not block */
    CompletableFuture<T> write(Supplier<CompletableFuture<T>> start) {
        Write<T> write = new Write<>(start, new CompletableFuture<>());
        synchronized (this) {
            if (underWay) {
                waiting.add(write);
                return write.outcome;
            }
            underWay = true;
        }
        run(List.of(write));
        return write.outcome;
    }

    private void run(List<Write<T>> group) {
        try {
            together.accept(() -> group.forEach(Write::run));
        } finally {
            CompletableFuture.allOf(group.stream().map(Write::outcome).toArray(CompletableFuture<?>[]::new))
                    .thenCompose(all -> sequel.apply(
                            group.stream().map(write -> write.outcome.join()).toList()))
                    .orTimeout(patienceMs, MILLISECONDS)
                    .whenComplete((done, failure) -> next());
        }
    }

    private void next() {
        List<Write<T>> group;
        synchronized (this) {
            underWay = !waiting.isEmpty();
            if (!underWay) {
                return;
            }
            group = waiting;
            waiting = new ArrayList<>();
        }
        try {
            executor.execute(() -> run(group));
        } catch (RejectedExecutionException stopping) {
            group.forEach(write -> write.outcome.completeExceptionally(stopping));
            next();
        }
    }
}
