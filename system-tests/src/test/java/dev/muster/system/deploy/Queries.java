package dev.muster.system.deploy;

import dev.muster.system.harness.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every PromQL query that is shipped, in a form that returns data from a healthy cluster under load. */
final class Queries {
    private static final Pattern SELECTOR = Pattern.compile("\\b((muster|jvm|kafka|process|system)_\\w+|up)(\\{.*?})?");

    private Queries() {}

    static List<String> ofDashboards() throws IOException {
        List<String> queries = new ArrayList<>();
        try (Stream<Path> dashboards = Files.list(Tools.file("deploy/grafana/dashboards"))) {
            for (Path dashboard : dashboards.toList()) {
                queries.addAll(Api.parse(Files.readString(dashboard).replace("$__rate_interval", "10m"))
                        .findValuesAsText("expr"));
            }
        }
        return queries;
    }

    /** An alert's query is empty while all is well, so each comparison is made to give 0 or 1 and drop nothing. */
    static List<String> ofAlerts() {
        return Tools.documents(Tools.read("deploy/prometheus/alerts.yml")).get(0).findValuesAsText("expr").stream()
                .map(query -> query.replaceAll(" (>|<|==) ", " $1 bool "))
                .toList();
    }

    static List<String> ofAutoscalers() {
        return Manifests.of("gpu").all("ScaledObject").stream()
                .flatMap(scaler -> scaler.findValuesAsText("query").stream())
                .toList();
    }

    /** Counts each series that a query reads, since an {@code or} would hide one that is misspelt. */
    static Stream<String> partsOf(String query) {
        return SELECTOR.matcher(query).results().map(MatchResult::group).map(selector -> "count(" + selector + ")");
    }
}
