package dev.muster.cli.solve;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.formats.importer.Examples;
import dev.muster.formats.output.JobTable;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a running Muster at work on the made-up marketplace. */
public final class Demo {
    private static final String POOL = "demo";
    private static final String AGENCY = "agency";
    private static final int TEAMS_SHOWN = 5;
    private static final String REQUEST = """
            {"pool": "agency", "goal": "coverage", "task": {"where": {"country": ["PT", "DE"]}, \
            "roles": [{"count": 2, "levels": {"java": 3}}, {"skills": ["figma"]}]}}""";

    private Demo() {}

    /** Loads two pools, solves a batch on one and holds a team on the other, and prints a request to try. */
    public static void run(URI coordinator, @Nullable String apiKey, PrintWriter out) {
        Server server = new Server(coordinator.toString(), apiKey);
        try (Interruption interruption = new Interruption()) {
            solveBatch(server, interruption, out);
            holdTeam(server, interruption, out);
        }
        out.printf(
                "%nSee it at %s, or try a task of your own:%n%n  curl '%s' -H 'Content-Type: application/json'%s \\%n    -d '%s'%n%n",
                coordinator.resolve("/#/bookings?pool=" + AGENCY),
                coordinator.resolve("/v1/jobs?wait=30s"),
                apiKey == null ? "" : " -H \"Authorization: Bearer $MUSTER_API_KEY\"",
                REQUEST);
        out.flush();
    }

    private static void solveBatch(Server server, Interruption interruption, PrintWriter out) {
        Pool pool = Examples.pool();
        List<Task> tasks = Examples.tasks();
        List<Result> results = new ArrayList<>();
        try (RemotePool remote = new RemotePool(server, POOL, pool)) {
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
    }

    private static void holdTeam(Server server, Interruption interruption, PrintWriter out) {
        Pool staff = Examples.staff();
        List<Task> task = Examples.projects().subList(0, 1);
        JobTable table = new JobTable(task);
        try (RemotePool remote = new RemotePool(server, AGENCY, staff)) {
            releaseEarlierHolds(server, task.get(0));
            out.printf(
                    "%nLoaded %d made-up people as \"%s\", and held two senior Java developers and a designer for March:%n%n%s",
                    staff.size(), AGENCY, table.header());
            remote.hold(
                    task,
                    Options.builder().goal(Goal.COVERAGE).explain(true).build(),
                    Duration.ofDays(1).toMillis(),
                    interruption,
                    job -> out.print(table.rows(job.result())));
        }
    }

    /** Otherwise each start would hold three more people. */
    private static void releaseEarlierHolds(Server server, Task task) {
        String bookings = "/v1/pools/" + AGENCY + "/bookings";
        for (JsonNode booking :
                server.call("GET", bookings + "?status=held", null).path("bookings")) {
            if (booking.at("/task/id").asText().equals(task.id())) {
                server.delete(bookings + "/" + booking.path("id").asText());
            }
        }
    }
}
