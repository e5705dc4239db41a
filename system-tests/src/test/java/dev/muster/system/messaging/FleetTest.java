package dev.muster.system.messaging;

import static dev.muster.system.messaging.Rig.HOUR_MS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Over HTTP, with the broker, two coordinators and two workers in separate processes. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FleetTest {
    private static Fleet fleet;

    @BeforeAll
    static void start() throws IOException {
        fleet = new Fleet(1);
    }

    @AfterAll
    static void stop() throws Exception {
        fleet.close();
    }

    @Test
    void aBatchIsSharedBetweenTheWorkersAndGivesOneResultForEachTask() {
        untilBothWorkersHaveHelped(() -> {
            String id = post("/v1/batches", Fleet.batch(3000, task -> (task % 100 == 0 ? "slow" : "t") + task, 90));
            List<JsonNode> jobs =
                    fleet.api(1).get("/v1/batches/" + id + "/results").lines();

            assertThat(jobs.stream().map(job -> job.get("taskId").asText()))
                    .hasSize(3000)
                    .doesNotHaveDuplicates();
            assertThat(jobs).allMatch(job -> job.get("status").asText().equals("done"));
        });
    }

    @Test
    void aShortJobWaitsForNeitherLongJobsNorABigBatchAndCancellingFreesTheWorkers() {
        List<String> longJobs = Stream.generate(() -> post("/v1/jobs", Fleet.job("slow", HOUR_MS)))
                .limit(2)
                .toList();
        Wait.until("every long slot is taken", () -> busyLongSlots() == 2);
        String batch = post("/v1/batches", Fleet.batch(8000, task -> "slow" + task, 90));

        JsonNode quick = fleet.ended(post("/v1/jobs", Fleet.job("t", 100)));

        assertThat(quick.get("status").asText()).isEqualTo("done");
        assertThat(fleet.api(0).get("/v1/batches/" + batch).ok().get("ended").asInt())
                .isLessThan(4000);
        fleet.api(0).send("DELETE", "/v1/batches/" + batch, "").ok();
        for (String id : longJobs) {
            fleet.api(1).send("DELETE", "/v1/jobs/" + id, "").ok();
            assertThat(fleet.ended(id).get("status").asText()).isEqualTo("cancelled");
            assertThat(fleet.ended(id).get("team")).isNotEmpty();
        }
        Wait.until("the long slots are free", () -> busyLongSlots() == 0);
    }

    @Test
    void aJobSentAfterAPatchNeverHasTheRemovedExpert() {
        untilBothWorkersHaveHelped(FleetTest::removeTheCheapestExpertAgainAndAgain);
    }

    private static void removeTheCheapestExpertAgainAndAgain() {
        int count = 60;
        String experts = IntStream.range(0, count + 1)
                .mapToObj(at -> "{\"id\":\"e" + at + "\",\"skills\":[\"go\"],\"cost\":" + at / 10.0 + "}")
                .collect(Collectors.joining(",", "{\"experts\":[", "]}"));
        fleet.api(0).send("PUT", "/v1/pools/shrinking", experts).ok();

        for (int cheapest = 0; cheapest < count; cheapest++) {
            Api patcher = fleet.api(cheapest % 2);
            Api other = fleet.api(1 - cheapest % 2);
            long version = patcher.send("PATCH", "/v1/pools/shrinking", "{\"remove\":[\"e" + cheapest + "\"]}")
                    .ok()
                    .get("version")
                    .asLong();
            String job = "{\"pool\":\"shrinking\",\"task\":{\"skills\":[\"go\"]}";
            for (Api.Reply reply : List.of(
                    other.post("/v1/jobs", job + ",\"minPoolVersion\":" + version + "}"),
                    patcher.post("/v1/jobs", job + "}"))) {
                JsonNode ended = fleet.ended(reply.ok().get("id").asText());
                assertThat(ended.get("team").get(0).asText()).isEqualTo("e" + (cheapest + 1));
                assertThat(ended.get("poolVersion").asLong()).isEqualTo(version);
            }
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    @Tag("long")
    void killingAWorkerACoordinatorAndTheBrokerLosesNothing() {
        try (Chaos chaos = new Chaos(fleet, 4096, Duration.ZERO)) {
            Stream.of(Chaos.Victim.values()).forEach(chaos::kill);

            assertThat(chaos.verify()).isGreaterThan(1800);
        }
    }

    /** The broker and the scheduler choose the worker, so the work is repeated until one round of it reaches both. */
    private static void untilBothWorkersHaveHelped(Runnable work) {
        Wait.until("both workers have had a share", () -> {
            List<Double> before = tasksEnded();
            work.run();
            List<Double> after = tasksEnded();
            return after.get(0) > before.get(0) && after.get(1) > before.get(1);
        });
    }

    private static String post(String path, String body) {
        return fleet.api(0).post(path, body).ok().get("id").asText();
    }

    private static List<Double> tasksEnded() {
        return fleet.workers.stream()
                .map(worker -> worker.api().metric("muster_worker_tasks_total"))
                .toList();
    }

    private static double busyLongSlots() {
        return fleet.workers.stream()
                .map(Child::api)
                .mapToDouble(api -> api.metric("muster_worker_busy_slots", "lane=\"long\""))
                .sum();
    }
}
