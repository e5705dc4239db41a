package dev.muster.system.api;

import static dev.muster.system.api.Command.muster;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.core.SolverName.Worker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import dev.muster.worker.qubo.QuboWorker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A deployment's pools, bookings and models, through a file and into another. */
class ExportImportTest {
    private static final String POOL = "/v1/pools/acme";
    private static final String BOOKINGS = POOL + "/bookings";
    private static final String TASK = "'task':{'id':'t','skills':['java'],'from':'2031-03-01','to':'2031-03-31'}";
    private static final String ROSTER = "id,skills,cost\nana,java:3,1\nbo,java,2\ncy,java,3\ndi,java,4\ned,java,5\n";

    @TempDir
    Path folder;

    @Test
    void anImportGivesTheSameTeamsBookingsAndModels() throws Exception {
        Path file = folder.resolve("backup.zip");
        try (Site old = new Site(TestKafka.shared().settings());
                Site fresh = new Site(TestKafka.shared().settings())) {
            Client before = start(old);
            assertThat(muster("export " + file + on(old)).err()).contains("there is no pool", old.kafka.prefix());
            before.upload("PUT", POOL, "text/csv", ROSTER).ok();
            before.send("PATCH", POOL, "{'update':[{'id':'ed','cost':0.5,'attributes':{'country':'PT'}}]}")
                    .ok();
            before.post(BOOKINGS + "/" + hold(before) + "/confirm", "").ok();
            String held = hold(before);
            before.delete(BOOKINGS + "/" + hold(before)).ok();
            old.store(MadeUpModels.of("acme", "ana"));

            assertThat(muster("export " + file + on(old)).ok()).contains("acme: 5 experts, 3 bookings, 1 models");
            muster("import " + file + on(fresh)).ok();
            Client after = start(fresh);
            List<String> exported = stateOf(before);
            assertThat(exported.get(0)).contains("bo");
            assertThat(stateOf(after)).isEqualTo(exported);
            after.post(BOOKINGS + "/" + held + "/confirm", "").ok();
            assertThat(muster("import " + file + on(fresh)).err()).contains("nothing was imported", "acme");

            // Going back to a backup.
            before.delete(POOL);
            muster("import " + file + on(old)).ok();
            Wait.until("the pool is back", () -> before.get(POOL).status() == 200);
            Wait.until(
                    "the model is back",
                    () -> before.get("/v1/models").ok().get("models").size() == 1);
            assertThat(stateOf(before)).isEqualTo(exported);
        }
        byte[] whole = Files.readAllBytes(file);
        byte[] flipped = whole.clone();
        flipped[whole.length / 3] ^= 1;
        for (byte[] damaged : List.of(new byte[0], Arrays.copyOf(whole, whole.length / 2), flipped)) {
            Command refused = muster("import " + Files.write(file, damaged));
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("is not a whole export");
        }
    }

    private static Client start(Site site) {
        Client client = site.coordinator().client();
        site.worker(Worker.QUBO, new QuboWorker());
        return client;
    }

    private static String on(Site site) {
        return " --kafka " + site.kafka.bootstrap() + " --topic-prefix " + site.kafka.prefix();
    }

    private static String hold(Client client) {
        return job(client, ",'holdMs':3600000").get("booking").asText();
    }

    private static JsonNode job(Client client, String more) {
        return client.post("/v1/jobs" + Client.WAIT, "{'pool':'acme'," + TASK + more + "}")
                .ok();
    }

    /** The next team, the experts, the bookings and the models, less the versions, which are a log's own. */
    private static List<String> stateOf(Client client) {
        Wait.until(
                "the models are read",
                () -> !client.get("/v1/models").ok().get("models").isEmpty());
        JsonNode bookings = client.get(BOOKINGS).ok().get("bookings");
        JsonNode models = client.get("/v1/models").ok().get("models");
        for (JsonNode list : List.of(bookings, models)) {
            list.forEach(each -> ((ObjectNode) each).remove(List.of("calendarVersion", "poolVersion")));
        }
        return List.of(
                job(client, "").get("team").toString(),
                client.get(POOL + "/experts").ok().get("experts").toString(),
                bookings.toString(),
                models.toString());
    }
}
