package dev.muster.system.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real Prometheus with the shipped jobs and rules. It scrapes loopback in place of DNS names, and waits less. */
final class Prometheus implements AutoCloseable {
    private final Child process;
    private final Api api;

    /** @param ports the local port for each {@code name:port} that the configuration looks up */
    Prometheus(Map<String, Integer> ports) throws IOException {
        JsonNode config =
                Tools.documents(Tools.read("deploy/prometheus/prometheus.yml")).get(0);
        config.withObjectProperty("global").put("scrape_interval", "2s").put("evaluation_interval", "1s");
        for (JsonNode job : config.get("scrape_configs")) {
            JsonNode lookup = ((ObjectNode) job).remove("dns_sd_configs").get(0);
            String target = lookup.at("/names/0").asText() + ":" + lookup.get("port");
            assertThat(ports).containsKey(target);
            job.withArrayProperty("static_configs")
                    .addObject()
                    .putArray("targets")
                    .add("127.0.0.1:" + ports.get(target));
        }
        Path folder = TestKafka.scratch("prometheus");
        Files.writeString(
                folder.resolve("alerts.yml"),
                Tools.read("deploy/prometheus/alerts.yml").replaceAll(" for: \\w+", " for: 1s"));
        String address = "127.0.0.1:" + Child.freePort();
        api = new Api("http://" + address);
        process = Tools.start(
                Map.of(),
                Needs.program("prometheus"),
                "--config.file=" + Files.writeString(folder.resolve("prometheus.yml"), config.toString()),
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address);
        process.awaitOutput("Server is ready");
    }

    /** The query's values now, less any NaN, which a dashboard would show as nothing. */
    List<Double> values(String query) {
        return api.get("/api/v1/query?query=" + URLEncoder.encode(query, UTF_8))
                .ok()
                .at("/data/result")
                .valueStream()
                .map(series -> Double.valueOf(series.at("/value/1").asText().replace("Inf", "Infinity")))
                .filter(value -> !value.isNaN())
                .toList();
    }

    boolean answers(String query) {
        return !values(query).isEmpty();
    }

    boolean isFiring(String alert) {
        return answers("ALERTS{alertstate=\"firing\",alertname=\"" + alert + "\"}");
    }

    @Override
    public void close() {
        process.close();
    }
}
