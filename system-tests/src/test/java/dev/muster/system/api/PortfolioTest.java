package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.Work;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class PortfolioTest {
    private static final String PORTFOLIO = ",'solver':'portfolio','polish':false";

    private final Client client = Site.sharedClient();

    @Test
    void aProofEndsItWithNoGnnWorker() {
        String pool = client.newPool();
        JsonNode job = client.post("/v1/jobs" + WAIT, job(pool, "t", PORTFOLIO + ",'timeLimitMs':3600000"))
                .ok();
        JsonNode batch = client.post("/v1/batches" + WAIT, batch(pool, 50, PORTFOLIO + ",'timeLimitMs':3600000"))
                .ok();

        assertThat(texts(job.get("team"))).containsExactly("bo");
        assertThat(job.get("optimal").asBoolean()).isTrue();
        assertThat(batch.get("proven").asInt()).isEqualTo(50);
    }

    @Test
    void withNoProofAndNoGnnWorkerItEndsAtItsTimeLimit() {
        JsonNode job = client.post("/v1/jobs" + WAIT, job(client.newPool(), "slow", PORTFOLIO + ",'timeLimitMs':1500"))
                .ok();

        assertThat(job.get("status").asText()).isEqualTo("done");
        assertThat(texts(job.get("team"))).containsExactly("ana");
        assertThat(job.get("optimal").asBoolean()).isFalse();
    }

    @Test
    void theBetterRacerWinsAndAProofStopsTheOther() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Client own = site.coordinator().client();
            String pool = own.newPool();
            site.worker(Worker.GNN, items -> items.forEach(item -> findBothSpecialistsAndDawdle((Work.Solve) item)));

            JsonNode alone = own.post("/v1/jobs" + WAIT, job(pool, "t", PORTFOLIO + ",'timeLimitMs':1000"))
                    .ok();
            assertThat(alone.get("value").asInt()).as("with no OR-Tools worker").isEqualTo(55);

            String proven = own.submit("/v1/jobs", job(pool, "t", PORTFOLIO + ",'timeLimitMs':3600000"));
            Wait.until("the GNN racer has a team", () -> own.get(proven).ok().has("team"));
            CompletableFuture<Void> rivalIsHeard = new CompletableFuture<>();
            site.worker(Worker.QUBO, startingSlowTasksAfter(rivalIsHeard));
            List<JsonNode> events = Client.eventData(own.get(proven + "/events").body()).stream()
                    .map(Api::parse)
                    .toList();
            assertThat(texts(events, "value")).startsWith("55").endsWith("70");
            assertThat(texts(events, "solver")).startsWith("gnn").endsWith("exact");
            Wait.until("the GNN racer has stopped", () -> {
                List<String> lags = texts(own.get("/v1/status").ok().get("lanes"), "lag");
                return !lags.isEmpty() && lags.stream().allMatch("0"::equals);
            });

            // The first racer starts the clock, so the one that must be heard in time goes first.
            String race = own.submit("/v1/jobs", job(pool, "slow", PORTFOLIO + ",'timeLimitMs':3000"));
            Wait.until("the GNN racer has a team", () -> own.get(race).ok().has("team"));
            rivalIsHeard.complete(null);
            JsonNode unproven = own.get(race + WAIT).ok();
            assertThat(texts(unproven.get("team"))).containsExactly("ana", "cy");
            assertThat(unproven.get("solver").asText()).isEqualTo("gnn");
        }
    }

    private static Handler startingSlowTasksAfter(CompletableFuture<Void> signal) {
        Handler scripted = new ScriptedWorker();
        return items -> {
            if (items.stream()
                    .anyMatch(item -> ((Work.Solve) item).problem().task().id().equals("slow"))) {
                Wait.of(signal);
            }
            scripted.handle(items);
        };
    }

    /** Stands in for a network whose team is better than a scripted slow task's, and worse than the best. */
    private static void findBothSpecialistsAndDawdle(Work.Solve solve) {
        Control control = solve.start();
        if (control != null) {
            int[] team = {0, 2};
            control.improved(team, Double.POSITIVE_INFINITY);
            while (!control.shouldStop()) {
                Threads.pause(Duration.ofMillis(10));
            }
            solve.finish(Matcher.finish(solve.problem(), Answer.of(team), control));
        }
    }
}
