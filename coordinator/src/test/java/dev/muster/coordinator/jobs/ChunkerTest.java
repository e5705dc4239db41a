package dev.muster.coordinator.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChunkerTest {
    @Test
    void chunksShrinkAsTasksGetDearerOrFewer() {
        assertThat(largestChunk(40_000, 4, SolverName.AUTO)).isEqualTo(Chunker.MOST_TASKS);
        assertThat(largestChunk(40_000, 4, SolverName.ANNEAL)).isEqualTo(16);
        assertThat(largestChunk(40_000, 200, SolverName.AUTO)).isEqualTo(2);
        assertThat(largestChunk(100, 4, SolverName.AUTO)).isEqualTo(3);
    }

    @Test
    void rolesAndRulesMakeChunksSmaller() {
        Task roles = Task.builder("t", List.of())
                .roles(List.of(new Role("dev", Profile.of("s0"), 2, false, 1)))
                .build();
        Task rules = roles.toBuilder()
                .rules(List.of(new Rule.Count(Profile.of("s0"), 1, null)))
                .build();

        assertThat(largestChunk(40_000, roles, SolverName.AUTO)).isEqualTo(512);
        assertThat(largestChunk(40_000, rules, SolverName.AUTO)).isEqualTo(32);
    }

    private static int largestChunk(int tasks, int skills, SolverName solver) {
        Task task = Task.of(
                "t", IntStream.range(0, skills).mapToObj(skill -> "s" + skill).toArray(String[]::new));
        return largestChunk(tasks, task, solver);
    }

    private static int largestChunk(int tasks, Task task, SolverName solver) {
        List<Integer> sizes = new ArrayList<>();
        int[] next = {0};
        Chunker chunker = new Chunker(
                Pool.of(Expert.of("ana", 1, "s0")),
                Options.builder().solver(solver).build(),
                tasks,
                (chunk, first) -> {
                    assertThat(first).isEqualTo(next[0]);
                    next[0] += chunk.size();
                    sizes.add(chunk.size());
                });
        IntStream.range(0, tasks).forEach(unused -> chunker.add(task));
        chunker.flush();
        assertThat(next[0]).isEqualTo(tasks);
        return sizes.stream().mapToInt(size -> size).max().orElseThrow();
    }
}
