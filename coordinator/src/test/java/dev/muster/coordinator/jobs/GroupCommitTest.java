package dev.muster.coordinator.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private static final long FOR_EVER_MS = 3_600_000;

    private final List<List<String>> groups = new ArrayList<>();
    private final Map<String, CompletableFuture<String>> started = new HashMap<>();
    private final Map<List<String>, CompletableFuture<?>> sequels = new HashMap<>();

    @Test
    void anIdleWriteStartsAtOnceAndThoseThatComeMeanwhileStartTogether() {
        GroupCommit<String> commit = commit(Runnable::run, FOR_EVER_MS);
        CompletableFuture<String> first = write(commit, "a");
        CompletableFuture<String> second = write(commit, "b");
        CompletableFuture<String> third = write(commit, "c");
        assertThat(groups).containsExactly(List.of("a"));

        started.get("a").complete("A");
        started.get("c").complete("C");
        assertThat(List.of(first.join(), third.join())).containsExactly("A", "C");
        assertThat(second).isNotDone();

        started.get("b").complete("B");
        assertThat(write(commit, "d")).isNotDone();
        assertThat(groups).containsExactly(List.of("a"), List.of("b", "c"), List.of("d"));
    }

    @Test
    void theNextGroupWaitsForTheSequelButTheWritersDoNot() {
        GroupCommit<String> commit = commit(Runnable::run, FOR_EVER_MS);
        CompletableFuture<String> sequel = new CompletableFuture<>();
        sequels.put(List.of("A"), sequel);
        CompletableFuture<String> first = write(commit, "a");
        started.get("a").complete("A");
        assertThat(first).isCompletedWithValue("A");
        assertThat(write(commit, "b")).isNotDone();
        assertThat(groups).hasSize(1);

        sequel.complete("");
        assertThat(groups).containsExactly(List.of("a"), List.of("b"));
    }

    @Test
    void aWriteThatFailsOrThrowsFailsAlone() {
        GroupCommit<String> commit = commit(Runnable::run, FOR_EVER_MS);
        CompletableFuture<String> failing = write(commit, "a");
        CompletableFuture<String> throwing = commit.write(() -> {
            throw new IllegalStateException();
        });
        CompletableFuture<String> sound = write(commit, "b");

        started.get("a").completeExceptionally(new IllegalStateException());
        started.get("b").complete("B");

        assertThat(failing).isCompletedExceptionally();
        assertThat(throwing).isCompletedExceptionally();
        assertThat(sound).isCompletedWithValue("B");
    }

    @Test
    void aWriteThatHangsHoldsUpTheNextOnlyBriefly() throws Exception {
        GroupCommit<String> commit = commit(Runnable::run, 1);
        CompletableFuture<String> hanging = write(commit, "a");

        assertThat(commit.write(() -> CompletableFuture.completedFuture("B")).get(1, TimeUnit.MINUTES))
                .isEqualTo("B");
        assertThat(hanging).isNotDone();
    }

    @Test
    void thoseThatWaitAtAStopAreRefused() {
        GroupCommit<String> commit = commit(
                work -> {
                    throw new RejectedExecutionException();
                },
                FOR_EVER_MS);
        CompletableFuture<String> first = write(commit, "a");
        CompletableFuture<String> second = write(commit, "b");
        started.get("a").complete("A");

        assertThat(first).isCompletedWithValue("A");
        assertThat(second).isCompletedExceptionally();
    }

    private GroupCommit<String> commit(Executor executor, long patienceMs) {
        return new GroupCommit<>(
                starts -> {
                    groups.add(new ArrayList<>());
                    starts.run();
                },
                outcomes -> sequels.getOrDefault(outcomes, CompletableFuture.completedFuture(null)),
                executor,
                patienceMs);
    }

    private CompletableFuture<String> write(GroupCommit<String> commit, String name) {
        return commit.write(() -> {
            groups.get(groups.size() - 1).add(name);
            return started.computeIfAbsent(name, unused -> new CompletableFuture<>());
        });
    }
}
