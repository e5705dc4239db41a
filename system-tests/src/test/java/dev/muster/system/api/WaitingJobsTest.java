package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.task;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Wait;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What changes while a job waits or runs: the pool, and the time. A scripted slow task picks the first expert. */
@Tag("any-broker")
class WaitingJobsTest {
    private final Client client = Site.sharedClient();

    @ParameterizedTest
    @CsvSource({"zoe, 40, 10", "ana, 45, 5"})
    void theTeamFromBeforeTheWaitIsCheckedAgainstTheCurrentPool(String first, int fee, int value) {
        String pool = client.newPool();
        List<String> blockers = fillLongLane();
        String job = client.submit("/v1/jobs", job(pool, "slow", ",'timeLimitMs':400"));
        Wait.until("it waits with a team", () -> client.get(job).ok().has("team"));
        assertThat(client.get(job).ok().get("value").asInt()).isEqualTo(30);

        long version = client.upload(
                        "PUT", "/v1/pools/" + pool, "text/csv", "id,skills,cost\n" + first + ",java," + fee)
                .ok()
                .get("version")
                .asLong();
        client.post("/v1/jobs" + WAIT, job(pool, "makes-the-worker-catch-up", ""))
                .ok();
        blockers.forEach(client::delete);

        JsonNode ended = client.get(job + WAIT).ok();
        assertThat(texts(ended.get("team"))).containsExactly(first);
        assertThat(ended.get("value").asInt()).isEqualTo(value);
        assertThat(ended.get("poolVersion").asLong()).isEqualTo(version);
    }

    @Test
    void workThatIsRunningAtItsExpiryFinishes() {
        String pool = client.newPool();
        client.post("/v1/jobs" + WAIT, job(pool, "slow", ",'timeLimitMs':150")).ok();
        String times = ",'expiresInMs':2000,'timeLimitMs':2500";
        String job = client.submit("/v1/jobs", job(pool, "slow", times));
        String batch =
                client.submit("/v1/batches", "{'pool':'" + pool + "','tasks':[" + task("slow") + "]" + times + "}");

        assertThat(client.get(job + WAIT).ok().get("status").asText()).isEqualTo("done");
        assertThat(client.get(batch + WAIT).ok().get("status").asText()).isEqualTo("done");
    }

    @Test
    void aJobThatStartedAndThenWaitedPastItsExpiryEndsWithItsTeam() {
        List<String> blockers = fillLongLane();
        String job = client.submit("/v1/jobs", job(client.newPool(), "slow", ",'expiresInMs':2000,'timeLimitMs':400"));
        long expired = System.currentTimeMillis() + 2000;
        Wait.until("it has expired", () -> System.currentTimeMillis() > expired);
        blockers.forEach(client::delete);

        JsonNode ended = client.get(job + WAIT).ok();
        assertThat(ended.get("status").asText()).isEqualTo("done");
        assertThat(texts(ended.get("team"))).containsExactly("ana");
    }

    /** A hold by another solver than the exact one goes straight to the long lane, so it runs there once it has a team. */
    private List<String> fillLongLane() {
        String blocker = job(client.newPool(), "slow", ",'solver':'greedy','holdMs':1,'timeLimitMs':3600000");
        List<String> jobs = Stream.generate(() -> client.submit("/v1/jobs", blocker))
                .limit(2)
                .toList();
        jobs.forEach(job -> Wait.until("it runs", () -> client.get(job).ok().has("team")));
        return jobs;
    }
}
