package dev.muster.cli.solve;

import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.formats.importer.Examples;
import dev.muster.formats.output.JobTable;
import java.io.PrintWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a running Muster at work on the made-up marketplace. */
public final class Demo {
    private static final String POOL = "demo";
    private static final int TEAMS_SHOWN = 5;

    private Demo() {}

    /** Loads the pool {@code demo}, solves its tasks as a batch, and prints some teams and a request to try. */
    public static void run(URI coordinator, @Nullable String apiKey, PrintWriter out) {
        Pool pool = Examples.pool();
        List<Task> tasks = Examples.tasks();
        List<Result> results = new ArrayList<>();
        try (Interruption interruption = new Interruption();
                RemotePool remote = new RemotePool(new Server(coordinator.toString(), apiKey), POOL, pool)) {
            remote.solve(
                    tasks,
                    Options.builder().explain(true).build(),
                    interruption,
                    ended -> {},
                    job -> results.add(job.result()));
        }
        JobTable table = new JobTable(tasks.subList(0, TEAMS_SHOWN));
        out.printf(
                "%nLoaded a made-up pool of %d experts as \"%s\" and solved %d tasks through Kafka. The first teams:%n%n",
                pool.size(), POOL, results.size());
        out.print(table.header());
        results.stream().limit(TEAMS_SHOWN).map(table::rows).forEach(out::print);
        out.printf(
                "%nTry a task of your own:%n%n  curl '%s' -H 'Content-Type: application/json'%s \\%n    -d '%s'%n%n",
                coordinator.resolve("/v1/jobs?wait=30s"),
                apiKey == null ? "" : " -H \"Authorization: Bearer $MUSTER_API_KEY\"",
                "{\"pool\": \"" + POOL
                        + "\", \"task\": {\"skills\": [\"java\", \"kafka\", \"react\", \"figma\"], \"budget\": 100}}");
        out.flush();
    }
}
