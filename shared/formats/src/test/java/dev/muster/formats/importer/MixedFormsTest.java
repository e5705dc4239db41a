package dev.muster.formats.importer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** However a marketplace's three files are saved, they give the teams of the pool and tasks that they describe. */
class MixedFormsTest {
    private static final List<String> SKILLS =
            List.of("java", "c", "c#", "c++", "café design", "planning, budgeting", "sql", "3d");
    private static final Options OPTIONS = Options.builder()
            .objective(Objective.COMBINED_COST)
            .lambda(1500)
            .timeLimitMs(600_000)
            .build();

    @Test
    void seededMixesGiveTheCleanTeams() {
        for (int seed = 0; seed < 200; seed++) {
            check(seed);
        }
    }

    private static void check(int seed) {
        Random random = new Random(seed);
        List<String> ids = List.of("007", "1001", "zoë", "Smith, Jo", "o'neil", "7", "bo");
        PoolBuilder builder = Pool.builder().defaultPairCost(99);
        List<List<Object>> experts = table("id", "skills", "cost");
        for (String id : ids) {
            Expert expert = new Expert(id, skills(random), amount(random), 1);
            builder.add(expert);
            experts.add(List.of(id, expert.skills(), expert.cost()));
        }
        List<List<Object>> edges = table("a", "b", "cost");
        for (int at = 1; at < ids.size(); at++) {
            Edge edge = new Edge(ids.get(random.nextInt(at)), ids.get(at), amount(random));
            builder.add(edge);
            edges.add(List.of(edge.a(), edge.b(), edge.cost()));
        }
        List<Task> cleanTasks = new ArrayList<>();
        List<List<Object>> tasks = table("id", "skills", "budget", "maxSize");
        for (int at = 0; at < 4; at++) {
            Task task = Task.builder("été " + at, skills(random))
                    .budget(at % 2 == 0 ? amount(random) : null)
                    .maxSize(at == 1 ? 1 : null)
                    .build();
            cleanTasks.add(task);
            tasks.add(Arrays.asList(task.id(), task.skills(), task.budget(), task.maxSize()));
        }
        Pool clean = builder.build();

        Importer importer = Importer.plain();
        Pool pool = importer.pool(PoolFiles.of(new Saver(random).save(experts), new Saver(random).save(edges), 99));
        List<Task> read = importer.tasks(new Saver(random).save(tasks));

        assertThat(pool.experts().toList())
                .as("seed %d", seed)
                .isEqualTo(clean.experts().toList());
        assertThat(pool.edges().toList())
                .as("seed %d", seed)
                .isEqualTo(clean.edges().toList());
        assertThat(read).as("seed %d", seed).isEqualTo(cleanTasks);
        assertThat(teams(pool, read)).as("seed %d", seed).isEqualTo(teams(clean, cleanTasks));
    }

    private static List<Team> teams(Pool pool, List<Task> tasks) {
        return tasks.stream()
                .map(task -> Matcher.exact().match(pool, task, OPTIONS).team())
                .toList();
    }

    private static List<List<Object>> table(Object... header) {
        return new ArrayList<>(List.of(List.of(header)));
    }

    private static List<String> skills(Random random) {
        List<String> shuffled = new ArrayList<>(SKILLS);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, 2 + random.nextInt(3));
    }

    private static double amount(Random random) {
        return random.nextInt(300_000) / 100.0;
    }
}
