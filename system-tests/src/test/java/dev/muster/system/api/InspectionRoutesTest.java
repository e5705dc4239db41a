package dev.muster.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

/** What a form needs to know of a file before it is stored, and of a pool's attributes after. */
class InspectionRoutesTest {
    private static final String ROSTER =
            "id,skills,cost,country,rating\nana,React.js,10,PT,4.5\nbo,ReactJS,20,DE,3\ncy,ReactJS,Ask us,PT,4\n";

    private final Client client = Site.sharedClient();

    @Test
    void aRefusedFileIsAFindingWhoseSuggestionLeadsToItsContents() {
        JsonNode refused = inspect("");
        assertThat(refused.at("/problems/0/row").asInt()).isEqualTo(4);

        JsonNode read = inspect("?" + refused.get("suggestion").asText());
        assertThat(Client.texts(read.get("firstExperts"), "id")).containsExactly("ana", "bo");
        assertThat(read.get("lookalikes").findValuesAsText("skill")).containsExactlyInAnyOrder("React.js", "ReactJS");
        assertThat(inspect("?unpriced=0&vocabulary=standard").get("lookalikes")).isEmpty();
        Client.assertRefused(client.upload("POST", "/v1/inspections?shet=1", "text/csv", ROSTER), 400, "unknown-field");
    }

    @Test
    void attributesComeWithTheirRangesAndCommonestValues() {
        String pool = "/v1/pools/" + client.newPool();
        client.upload("PUT", pool + "?unpriced=0&attributes=country,rating", "text/csv", ROSTER)
                .ok();

        JsonNode attributes = client.get(pool + "/attributes").ok().get("attributes");

        assertThat(Client.texts(attributes.at("/0/values"), "value")).containsExactly("PT", "DE");
        assertThat(attributes.at("/0/values/0/holders").asInt()).isEqualTo(2);
        assertThat(attributes.at("/1/min").asDouble()).isEqualTo(3);
        assertThat(attributes.at("/1/max").asDouble()).isEqualTo(4.5);

        client.send("PATCH", pool, "{'upsert':[{'id':'new','skills':['java'],'cost':1,'attributes':{'rating':5}}]}")
                .ok();
        assertThat(client.get(pool + "/attributes").ok().at("/attributes/1/max").asDouble())
                .isEqualTo(5);
    }

    private JsonNode inspect(String query) {
        return client.upload("POST", "/v1/inspections" + query, "text/csv", ROSTER)
                .ok();
    }
}
