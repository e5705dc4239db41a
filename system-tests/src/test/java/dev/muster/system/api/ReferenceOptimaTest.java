package dev.muster.system.api;

import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The published optima come back, proven, through HTTP, Kafka and a worker. */
class ReferenceOptimaTest {
    private static final String SETTINGS = "&k=3&timeLimitMs=200000";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "paper/bbsm-1",
                "paper/bbsm-2",
                "paper/bbsm-3",
                "paper/freelancer-1",
                "paper/freelancer-2",
                "paper/imdb-1",
                "paper/imdb-2",
                "paper/imdb-3",
                "guru"
            })
    void everyValueOfASet(String set) throws IOException {
        Path folder = Needs.referenceData().resolve(set);
        List<String[]> optima = Files.readAllLines(folder.resolve("optimal.csv")).stream()
                .map(row -> row.split(",", -1))
                .toList();
        String tasks = String.join(
                "\n", Files.readAllLines(folder.resolve("tasks.csv")).subList(0, optima.size()));
        String pool = upload(folder);

        for (int column = 1; column < optima.get(0).length; column++) {
            String objective = optima.get(0)[column];
            Map<String, JsonNode> results = solve(pool, "objective=" + objective, tasks);
            assertThat(results).hasSize(optima.size() - 1);
            for (String[] row : optima.subList(1, optima.size())) {
                JsonNode job = results.get(row[0]);
                assertThat(job.get("optimal").asBoolean())
                        .as("%s: %s", objective, job)
                        .isTrue();
                assertThat(job.get("value").asDouble())
                        .as("%s: %s", objective, job)
                        .isCloseTo(Double.parseDouble(row[column]), within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"scp41,429", "scpa1,253", "scpb1,69"})
    void theCheapestSetCover(String name, int cost) throws IOException {
        Path folder = Needs.referenceData().resolve("orlib").resolve(name);

        JsonNode job = solve(upload(folder), "lambda=1000", Files.readString(folder.resolve("tasks.csv")))
                .get(name);

        assertThat(List.of("cost", "optimal"))
                .map(field -> job.get(field).asText())
                .containsExactly(String.valueOf(cost), "true");
        assertThat(job.get("missing")).isEmpty();
    }

    @Test
    void everyStaffingTask() throws IOException {
        assertEveryOptimum("staffing", "lambda=200", "value");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rtf30-1", "cire100-1", "cire150-1", "tf-100", "tf-19", "scp1000-1"})
    void theCheapestRobustTeams(String name) throws IOException {
        assertEveryOptimum("robust/" + name, "objective=linear-cost", "cost");
    }

    /** For a set in JSON lines, whose optimal.csv has this field of each task's job, or the word infeasible. */
    private static void assertEveryOptimum(String set, String options, String field) throws IOException {
        Path folder = Needs.referenceData().resolve(set);
        String pool = Site.sharedClient()
                .form(
                        "PUT",
                        "/v1/pools/" + folder.getFileName(),
                        Map.of("experts.jsonl", Files.readString(folder.resolve("experts.jsonl"))))
                .ok()
                .get("name")
                .asText();
        List<String[]> optima = Files.readAllLines(folder.resolve("optimal.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .toList();

        Map<String, JsonNode> results =
                solve(pool, options, "application/x-ndjson", Files.readString(folder.resolve("tasks.jsonl")));

        assertThat(results).isNotEmpty().hasSameSizeAs(optima);
        for (String[] row : optima) {
            JsonNode job = results.get(row[0]);
            if (row[1].equals("infeasible")) {
                assertThat(job.get("status").asText()).as("%s", job).isEqualTo("infeasible");
            } else {
                assertThat(job.path("optimal").asBoolean()).as("%s", job).isTrue();
                assertThat(job.get(field).asDouble()).as("%s", job).isCloseTo(Double.parseDouble(row[1]), within(1e-6));
            }
        }
    }

    private static String upload(Path folder) throws IOException {
        Map<String, String> form =
                new HashMap<>(Map.of("experts.csv", Files.readString(folder.resolve("experts.csv"))));
        if (Files.exists(folder.resolve("edges.csv"))) {
            form.putAll(Map.of("edges.csv", Files.readString(folder.resolve("edges.csv")), "defaultPairCost", "102"));
        }
        return Site.sharedClient()
                .form("PUT", "/v1/pools/" + folder.getFileName(), form)
                .ok()
                .get("name")
                .asText();
    }

    private static Map<String, JsonNode> solve(String pool, String options, String csv) {
        return solve(pool, options, "text/csv", csv);
    }

    private static Map<String, JsonNode> solve(String pool, String options, String type, String tasks) {
        Client client = Site.sharedClient();
        JsonNode batch = client.upload("POST", "/v1/batches?pool=" + pool + "&" + options + SETTINGS, type, tasks)
                .ok();
        return client.get("/v1/batches/" + batch.get("id").asText() + "/results").lines().stream()
                .collect(Collectors.toMap(job -> job.get("taskId").asText(), job -> job));
    }
}
