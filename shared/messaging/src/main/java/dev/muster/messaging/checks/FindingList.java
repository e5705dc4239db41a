package dev.muster.messaging.checks;

import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/** Collects findings, and tells of the same fault in many topics or groups once. */
public final class FindingList {
    private static final String NAME = "{}";

    private final Map<Finding, List<String>> subjects = new LinkedHashMap<>();

    public void add(Check check, Severity severity, String fact, String remedy) {
        add(new Finding(check, severity, fact, remedy), "");
    }

    /** @param finding its fact has {@code {}} in place of the subject's name */
    void add(Finding finding, String subject) {
        subjects.computeIfAbsent(finding, unused -> new ArrayList<>()).add(subject);
    }

    /** @param permission such as "Read on topic" */
    void lacks(Severity severity, String permission, String subject) {
        add(
                new Finding(
                        Check.PERMISSIONS,
                        severity,
                        "Kafka refused: this user lacks the permission " + permission + " " + NAME,
                        "grant it for the whole prefix, with kafka-acls.sh --resource-pattern-type prefixed"),
                subject);
    }

    /** Waits for a call, and says whether it was allowed. One that was not is a problem. */
    public boolean permits(@Nullable KafkaFuture<?> call, String permission, String subject)
            throws ExecutionException, InterruptedException {
        try {
            Objects.requireNonNull(call).get();
            return true;
        } catch (ExecutionException failure) {
            if (!(failure.getCause() instanceof AuthorizationException)) {
                throw failure;
            }
            lacks(Severity.PROBLEM, permission, subject);
            return false;
        }
    }

    public boolean hasProblem() {
        return subjects.keySet().stream().anyMatch(finding -> finding.severity().isProblem());
    }

    public List<Finding> list() {
        List<Finding> list = new ArrayList<>();
        subjects.forEach((finding, names) -> {
            String named = names.get(0) + (names.size() == 1 ? "" : " (and " + (names.size() - 1) + " more)");
            list.add(new Finding(
                    finding.check(), finding.severity(), finding.fact().replace(NAME, named), finding.remedy()));
        });
        return list;
    }
}
