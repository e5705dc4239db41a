package dev.muster.cli.serve;

import static dev.muster.core.BadInputException.quote;

import dev.muster.cli.checks.Ranges;
import dev.muster.coordinator.CoordinatorSettings;
import dev.muster.coordinator.http.ApiKey;
import dev.muster.coordinator.http.HttpSettings;
import dev.muster.coordinator.jobs.QueueLimits;
import dev.muster.core.BadInputException;
import dev.muster.formats.Durations;
import dev.muster.formats.Limits;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options of the HTTP API, for {@code coordinator} and {@code up}. An empty variable counts as unset. */
final class CoordinatorOptions {
    private static final List<String> INPUT_LIMITS = Arrays.stream(Limits.class.getRecordComponents())
            .map(RecordComponent::getName)
            .toList();
    private static final List<String> LIMITS = Stream.concat(
                    INPUT_LIMITS.stream(), Stream.of("jobBytes", "jointTasks", "queuedJobs", "queuedTasks"))
            .toList();

    @Option(
            names = "--api-key",
            split = ",",
            paramLabel = "SECRET[:POOL+POOL]",
            defaultValue = "${env:MUSTER_API_KEY}",
            showDefaultValue = Visibility.NEVER,
            description = "A key that clients must send, for all pools or for the named ones. Other users can see a"
                    + " command line, so prefer MUSTER_API_KEY or a file.")
    private @Nullable List<String> apiKeys;

    @Option(
            names = "--api-key-file",
            paramLabel = "FILE",
            defaultValue = "${env:MUSTER_API_KEY_FILE:-}",
            showDefaultValue = Visibility.NEVER,
            description = "More keys, one a line; # starts a comment (MUSTER_API_KEY_FILE).")
    private String apiKeyFile = "";

    @Option(
            names = "--no-auth",
            defaultValue = "${env:MUSTER_NO_AUTH:-false}",
            showDefaultValue = Visibility.NEVER,
            description = "Allow listening beyond loopback with no API key (MUSTER_NO_AUTH).")
    private boolean noAuth;

    @Option(
            names = "--allowed-host",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "${env:MUSTER_ALLOWED_HOST}",
            showDefaultValue = Visibility.NEVER,
            description = "With no API key, a name by which clients may call this server besides localhost and any IP"
                    + " address (MUSTER_ALLOWED_HOST).")
    private @Nullable List<String> allowedHosts;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            defaultValue = "${env:MUSTER_TLS_CERT:-}",
            showDefaultValue = Visibility.NEVER,
            description = "Serve HTTPS with this PEM certificate chain (MUSTER_TLS_CERT).")
    private String tlsCertificate = "";

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            defaultValue = "${env:MUSTER_TLS_KEY:-}",
            showDefaultValue = Visibility.NEVER,
            description = "Its PEM private key (MUSTER_TLS_KEY).")
    private String tlsKey = "";

    @Option(
            names = "--expiry",
            paramLabel = "TIME",
            defaultValue = "${env:MUSTER_EXPIRY:-6h}",
            description = "How long work may wait for a worker before it fails; at most half the retention"
                    + " (MUSTER_EXPIRY).")
    private String expiry = "6h";

    @Option(
            names = "--limit",
            split = ",",
            paramLabel = "NAME=N",
            defaultValue = "${env:MUSTER_LIMIT}",
            showDefaultValue = Visibility.NEVER,
            description = "Change a limit: experts, edges, tasks, skills, timeLimitMs, bodyBytes, nesting, xlsxBytes,"
                    + " textLength, jobBytes, jointTasks, queuedJobs or queuedTasks (MUSTER_LIMIT).")
    private @Nullable List<String> limits;

    CoordinatorSettings settings(String host, int port, Path data) {
        Map<String, Long> given = limits();
        Limits input = Limits.DEFAULTS;
        for (Map.Entry<String, Long> limit : given.entrySet()) {
            input = INPUT_LIMITS.contains(limit.getKey()) ? input.with(limit.getKey(), limit.getValue()) : input;
        }
        long expiryMs = Durations.millis("--expiry", expiry);
        if (expiryMs == 0) {
            throw refusal("--expiry must be longer than 0");
        }
        Ranges.port("--port", port);
        QueueLimits usual = QueueLimits.DEFAULTS;
        return new CoordinatorSettings(
                new HttpSettings(
                        host,
                        port,
                        keyTexts().stream().map(ApiKey::parse).toList(),
                        noAuth,
                        Set.copyOf(items(allowedHosts)),
                        tls(),
                        input,
                        given.getOrDefault("jobBytes", HttpSettings.DEFAULT_JOB_BYTES)),
                new QueueLimits(
                        given.getOrDefault("queuedJobs", usual.queuedJobs()),
                        given.getOrDefault("queuedTasks", usual.queuedTasks()),
                        given.getOrDefault("jointTasks", usual.jointTasks()),
                        expiryMs),
                data);
    }

    /** A key for every pool, with which this process can call its own API; null if none was given. */
    @Nullable
    String apiKeyForSelf() {
        return keyTexts().stream()
                .filter(text -> ApiKey.parse(text).isUnlimited())
                .findFirst()
                .orElse(null);
    }

    private List<String> keyTexts() {
        List<String> texts = new ArrayList<>(items(apiKeys));
        if (!apiKeyFile.isEmpty()) {
            List<String> lines;
            try {
                lines = items(Files.readAllLines(Path.of(apiKeyFile)));
            } catch (IOException unreadable) {
                throw refusal("--api-key-file: cannot read " + quote(apiKeyFile));
            }
            // An empty file is more likely a secret that failed to mount than a wish to let everyone in.
            if (!texts.addAll(
                    lines.stream().filter(line -> !line.startsWith("#")).toList())) {
                throw refusal("--api-key-file: " + quote(apiKeyFile) + " holds no key");
            }
        }
        return texts;
    }

    private HttpSettings.@Nullable Tls tls() {
        if (tlsCertificate.isEmpty() != tlsKey.isEmpty()) {
            throw refusal("--tls-cert and --tls-key must be given together");
        }
        return tlsKey.isEmpty() ? null : new HttpSettings.Tls(Path.of(tlsCertificate), Path.of(tlsKey));
    }

    private Map<String, Long> limits() {
        Map<String, Long> given = new HashMap<>();
        for (String limit : items(limits)) {
            String[] parts = limit.split("=", 2);
            if (!LIMITS.contains(parts[0])) {
                throw refusal("--limit: unknown limit " + quote(parts[0]) + "; known: " + String.join(", ", LIMITS));
            }
            if (parts.length == 1 || !parts[1].matches("[1-9]\\d{0,17}")) {
                throw refusal("--limit must be NAME=N with a whole N of at least 1, but is " + quote(limit));
            }
            given.put(parts[0], Long.valueOf(parts[1]));
        }
        return given;
    }

    private static List<String> items(@Nullable List<String> given) {
        return given == null
                ? List.of()
                : given.stream()
                        .map(String::strip)
                        .filter(item -> !item.isEmpty())
                        .toList();
    }

    private static BadInputException refusal(String detail) {
        return new BadInputException("invalid-setting", detail);
    }
}
