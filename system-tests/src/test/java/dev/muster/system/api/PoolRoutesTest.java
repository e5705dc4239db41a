package dev.muster.system.api;

import static dev.muster.system.api.Client.EXPERTS;
import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Workbook;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class PoolRoutesTest {
    private final Client client = Site.sharedClient();
    private final String name = "p" + UUID.randomUUID();
    private final String path = "/v1/pools/" + name;

    @Test
    void aPoolIsStoredListedAndDeleted() {
        JsonNode stored = client.send(
                        "PUT",
                        path,
                        "{'experts':[{'id':'007','skills':['C#','c'],'cost':1.5},{'id':'b','skills':[]}],"
                                + "'edges':[{'a':'007','b':'b','cost':2}],'defaultPairCost':9}")
                .ok();
        assertThat(List.of("experts", "skills", "edges", "hasFees", "defaultPairCost"))
                .map(field -> stored.get(field).asText())
                .containsExactly("2", "2", "1", "false", "9");

        Reply described = client.get(path);
        assertThat(described.ok()).isEqualTo(stored);
        assertThat(described.headers().firstValue("ETag")).contains("\"" + stored.get("version") + "\"");
        assertThat(client.get("/v1/pools").ok().get("pools")).contains(stored);

        assertThat(client.delete(path).status()).isEqualTo(204);
        assertRefused(client.get(path), 404, "unknown-pool", name);
        assertRefused(client.delete(path), 404, "unknown-pool");
        assertRefused(client.post("/v1/jobs", job(name, "t", "")), 404, "unknown-pool");
    }

    @Test
    void everyKindOfUploadGivesTheSameTeamAndSaysHowItWasRead() {
        String untidy = "Name;Skill;Hourly Rate;Town\nana;java;20;x\nbo;java|sql;30;y\ncy;sql;25;z\n";
        JsonNode reading = client.upload("PUT", path, "text/csv", untidy).ok().at("/files/0");
        assertThat(texts(reading.get("columns"), "header")).containsExactly("Name", "Skill", "Hourly Rate");
        assertThat(texts(reading.get("ignored"))).containsExactly("Town");

        List<Supplier<Reply>> uploads = List.of(
                () -> client.upload("PUT", path, "text/csv", untidy),
                () -> client.upload("PUT", path, "application/x-www-form-urlencoded", EXPERTS),
                () -> client.upload("PUT", path, "text/csv", EXPERTS + "\n".repeat(100_000)),
                () -> client.upload("PUT", path + "?column.cost=x", "text/csv", EXPERTS.replace("cost", "x")),
                () -> client.upload("PUT", path, Workbook.TYPE, Workbook.of(EXPERTS)),
                () -> client.form(
                        "PUT",
                        path,
                        Map.of("experts.csv", EXPERTS, "edges.csv", "a,b,cost\nana,cy,1\n", "defaultPairCost", "5")));
        for (Supplier<Reply> upload : uploads) {
            long version = upload.get().ok().get("version").asLong();
            JsonNode job = client.post("/v1/jobs" + WAIT, job(name, "t", "")).ok();
            assertThat(texts(job.get("team"))).containsExactly("bo");
            assertThat(job.get("poolVersion").asLong()).isEqualTo(version);
        }
        assertThat(client.get(path).ok().get("edges").asInt()).isEqualTo(1);
    }

    @Test
    void aRefusedUploadNamesItsFaultAndLeavesThePoolAlone() {
        JsonNode version = client.upload("PUT", path, "text/csv", EXPERTS).ok().get("version");

        Reply cells = client.upload("PUT", path, "text/csv", "id,skills,cost\na,x,1\nb,x,-4\nc,x,lots\n");
        assertThat(cells.status()).isEqualTo(400);
        assertThat(texts(cells.json().get("problems"), "row")).containsExactly("3", "4");
        assertThat(cells.json().get("detail").asText()).contains("row 3", "cost", "-4", "lots");
        assertRefused(client.send("PUT", path, "{'experts':[{'id':'a'},{'id':'a'}]}"), 400, "duplicate-id", "\"a\"");
        assertRefused(
                client.send("PUT", path, "{'experts':[{'id':'a','cost':-1}]}"), 400, "invalid-value", "cost", "-1");
        assertRefused(client.send("PUT", path, "{'experts':[{'id':'a','cost':1e999}]}"), 400, "invalid-value", "cost");
        assertRefused(client.send("PUT", path, "{'experts':[{'id':'a','skils':[]}]}"), 400, "unknown-field", "skils");
        assertRefused(client.send("PUT", path, "{'experts':["), 400, "invalid-json", "not valid JSON");
        assertRefused(client.upload("PUT", path + "?shet=2", "text/csv", EXPERTS), 400, "unknown-field", "shet");
        assertRefused(
                client.upload("PUT", path + "?defaultPairCost=NaN", "text/csv", EXPERTS), 400, "invalid-value", "NaN");
        assertRefused(
                client.form("PUT", path, Map.of("experts.csv", EXPERTS, "egdes.csv", "a")),
                400,
                "unknown-field",
                "egdes");
        assertRefused(client.form("PUT", path, Map.of("edges.csv", "a,b,cost")), 400, "missing-field", "experts");
        assertRefused(
                client.with("Content-Encoding", "gzip").upload("PUT", path, "text/csv", EXPERTS),
                415,
                "unsupported-media-type");
        assertRefused(
                client.with("If-Match", "\"1\"").upload("PUT", path, "text/csv", EXPERTS),
                400,
                "unsupported",
                "If-Match");
        assertRefused(client.upload("PUT", "/v1/pools/a%2Fb%0A", "text/csv", EXPERTS), 400, "invalid-value", "name");
        assertThat(client.upload("PUT", path, "multipart/form-data", EXPERTS).status())
                .isEqualTo(400);
        String cutShort =
                "--b\r\nContent-Disposition: form-data; name=\"experts\"; filename=\"e.csv\"\r\n\r\n" + EXPERTS;
        assertRefused(client.upload("PUT", path, "multipart/form-data; boundary=b", cutShort), 400, "invalid-body");

        assertThat(client.get(path).ok().get("version")).isEqualTo(version);
    }

    @Test
    void aPatchHonoursIfMatchAndAppliesWholeOrNotAtAll() {
        String tag = client.upload("PUT", path, "text/csv", EXPERTS)
                .headers()
                .firstValue("ETag")
                .orElseThrow();
        Client matching = client.with("If-Match", tag);

        assertRefused(
                matching.send("PATCH", path, "{'remove':['bo'],'upsert':[{'id':'d'},{'id':'d'}]}"),
                400,
                "duplicate-id");
        assertThat(matching.send("PATCH", path, "{'remove':['bo']}")
                        .ok()
                        .get("experts")
                        .asInt())
                .isEqualTo(2);
        assertRefused(matching.send("PATCH", path, "{'remove':['ana']}"), 412, "version-mismatch");
        assertRefused(client.send("PATCH", path + "x", "{'remove':['ana']}"), 404, "unknown-pool");

        JsonNode job = client.post("/v1/jobs" + WAIT, job(name, "t", "")).ok();
        assertThat(texts(job.get("team"))).containsExactly("ana", "cy");
    }

    @Test
    void expertsAndSkillsAreSearchedInPages() {
        client.upload(
                        "PUT",
                        path,
                        "text/csv",
                        "id,skills\nAna,Java;SQL\nbo,javascript;nosql\ncy,javascript;RxJava\njavier,go\ned,cobol\n")
                .ok();
        client.send("PATCH", path, "{'remove':['ed']}").ok();

        JsonNode skills = client.get(path + "/skills?q=JAVA").ok().get("skills");
        assertThat(texts(skills, "name")).containsExactly("Java", "javascript", "RxJava");
        assertThat(texts(skills, "holders")).containsExactly("1", "2", "1");
        assertThat(client.get(path + "/skills?q=cobol").ok().get("total").asInt())
                .isZero();

        JsonNode page = client.get(path + "/experts?q=jav&offset=2&limit=5").ok();
        assertThat(page.get("total").asInt()).isEqualTo(4);
        assertThat(texts(page.get("experts"), "id")).containsExactly("cy", "javier");
        assertThat(texts(
                        client.get(path + "/experts?skill=javascript&skill=NoSQL")
                                .ok()
                                .get("experts"),
                        "id"))
                .containsExactly("bo");
        assertThat(texts(client.get(path + "/experts?id=cy&id=ed&id=Ana").ok().get("experts"), "id"))
                .containsExactly("Ana", "cy");
        assertRefused(client.get(path + "/experts?limit=0"), 400, "invalid-value", "limit");
    }
}
