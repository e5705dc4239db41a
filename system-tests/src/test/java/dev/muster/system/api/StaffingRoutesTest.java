package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.formats.output.JobCsv;
import dev.muster.system.harness.Api;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Levels, attributes, roles, rules and goals over HTTP. The people are made up. */
@Tag("any-broker")
class StaffingRoutesTest {
    private static final String EXPERTS = """
            {'experts':[
             {'id':'ana','levels':{'java':4},'cost':650,'attributes':{'country':'PT','rating':4.8}},
             {'id':'bo','levels':{'java':3},'cost':500,'attributes':{'country':'DE','rating':3.9}},
             {'id':'cy','skills':['java'],'cost':200,'attributes':{'country':'PT','rating':4.1}},
             {'id':'dee','levels':{'java':5},'cost':300,'attributes':{'country':'US'}},
             {'id':'eli','skills':['figma'],'cost':400,'attributes':{'country':'DE','rating':4.5}}]}""";
    private static final String TEAM =
            "'roles':[{'id':'dev','count':2,'levels':{'java':3}},{'id':'design','skills':['figma']}],'where':{'country':['PT','DE']}";

    private final Client client = Site.sharedClient();
    private final String pool = "p" + UUID.randomUUID();
    private final String path = "/v1/pools/" + pool;

    @BeforeEach
    void upload() {
        assertThat(texts(client.send("PUT", path, EXPERTS).ok().get("attributes")))
                .containsExactlyInAnyOrder("country", "rating");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "portfolio"})
    void seatsAreFilledAndProven(String solver) {
        JsonNode job = job("'goal':'coverage','solver':'" + solver + "','task':{" + TEAM + "}")
                .ok();

        assertThat(texts(job.get("team"))).containsExactly("ana", "bo", "eli");
        assertThat(texts(job.get("seats"), "role")).containsExactly("dev", "dev", "design");
        assertThat(job.get("optimal").asBoolean()).isTrue();
    }

    @Test
    void anUpdateKeepsTheOtherFieldsAndAnUpsertThatDropsAFeeIsWarnedOf() {
        JsonNode updated = client.send("PATCH", path, "{'update':[{'id':'dee','attributes':{'country':'PT'}}]}")
                .ok();
        assertThat(updated.has("warnings")).isFalse();
        assertThat(texts(job("'goal':'coverage','task':{" + TEAM + "}").ok().get("team")))
                .containsExactly("bo", "dee", "eli");
        assertRefused(client.send("PATCH", path, "{'update':[{'id':'zed','cost':1}]}"), 400, "unknown-expert", "zed");

        JsonNode upserted = client.send("PATCH", path, "{'upsert':[{'id':'ana','capacity':0}]}")
                .ok();

        assertThat(texts(upserted.get("warnings"))).singleElement().asString().contains("ana", "update");
    }

    @Test
    void expertsAreSearchedByTheSameFilters() {
        assertThat(search("where=country=PT,DE&level=java%3E=3")).containsExactly("ana", "bo");
        assertThat(search("where=country=PT&where=rating%3E=4.5")).containsExactly("ana");
        assertThat(search("where=country=DE&skill=figma")).containsExactly("eli");
        assertThat(search("where=country=PT&id=cy&id=bo&id=zed")).containsExactly("cy");
        assertRefused(client.get(path + "/experts?where=contry=PT"), 400, "unknown-attribute", "country");
        assertRefused(client.get(path + "/experts?where=country"), 400, "invalid-value", "where");
    }

    @Test
    void anAllocationCountsTheOptionalTasksThatItLeftOut() {
        String design = "'optional':true,'roles':[{'id':'design','skills':['figma']}]";
        JsonNode allocation = client.post(
                        "/v1/allocations" + WAIT,
                        "{'pool':'" + pool + "','goal':'coverage','tasks':[{'id':'a'," + design + "},{'id':'b',"
                                + design + "}]}")
                .ok();

        assertThat(texts(allocation.get("teams"), "unstaffed")).containsExactlyInAnyOrder("true", "");
        assertThat(allocation.at("/summary/unstaffed").asInt()).isOne();
        assertThat(client.get("/v1/allocations/" + allocation.get("id").asText() + "/results?format=csv&seats=true")
                        .body())
                .startsWith(JobCsv.SEATS_HEADER)
                .containsPattern("design.*eli");
    }

    @Test
    void aSkillNamedTwiceGetsANoteFromTheWorker() {
        assertThat(job("'goal':'coverage','task':{'skills':['java','Java']}")
                        .ok()
                        .get("note")
                        .asText())
                .contains("role");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'task':{'skills':['java'],'where':{'contry':'PT'}}                       | country
            'task':{'skills':['java'],'where':{'country':{'min':1}}}                 | country
            'task':{'roles':[{'id':'dev','count':0,'skills':['java']}]}              | count
            'task':{'levels':{'java':0}}                                             | level
            'task':{'roles':[{'id':'dev','skills':['java']},{'id':'dev'}]}           | dev
            'task':{'skills':['java'],'rules':[{'min':2,'max':1,'skills':['java']}]} | min
            'goal':'coverage','lambda':9,'task':{'skills':['java']}                  | lambda
            'solver':'qubo','task':{'roles':[{'id':'dev','skills':['java']}]}        | qubo
            """)
    void badInputIsRefusedByName(String fields, String named) {
        Api.Reply refusal = job(fields);

        assertThat(refusal.status()).as(refusal.body()).isEqualTo(400);
        assertThat(refusal.json().get("detail").asText()).contains(named);
    }

    private Api.Reply job(String fields) {
        return client.post("/v1/jobs" + WAIT, "{'pool':'" + pool + "'," + fields + "}");
    }

    private List<String> search(String query) {
        return texts(client.get(path + "/experts?" + query).ok().get("experts"), "id");
    }
}
