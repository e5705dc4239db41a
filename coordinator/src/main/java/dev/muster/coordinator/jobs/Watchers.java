package dev.muster.coordinator.jobs;

import dev.muster.coordinator.jobs.lifecycle.Run;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Those who wait for a run to change. Thread-safe. */
final class Watchers {
    /** It is its own future, so that a set finds it by identity. */
    private static final class Watcher extends CompletableFuture<Run> {
        private final Predicate<Run> condition;

        Watcher(Predicate<Run> condition) {
            this.condition = condition;
        }
    }

    private final Map<String, Set<Watcher>> byRun = new ConcurrentHashMap<>();

    /** Completes when a changed run meets the condition. Completing it in any other way ends the watch too. */
    @SuppressWarnings("FutureReturnValueIgnored")
    CompletableFuture<Run> watch(String id, Predicate<Run> condition) {
        Watcher watcher = new Watcher(condition);
        byRun.compute(id, (unused, others) -> {
            Set<Watcher> all = others == null ? ConcurrentHashMap.newKeySet(2) : others;
            all.add(watcher);
            return all;
        });
        watcher.whenComplete((run, failure) -> byRun.computeIfPresent(id, (unused, all) -> {
            all.remove(watcher);
            return all.isEmpty() ? null : all;
        }));
        return watcher;
    }

    void changed(Run run) {
        for (Watcher watcher : byRun.getOrDefault(run.id(), Set.of())) {
            if (watcher.condition.test(run)) {
                watcher.complete(run);
            }
        }
    }
}
