package dev.muster.messaging.checks;

import dev.muster.messaging.checks.Finding.Severity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/** Changes to the settings of Muster's own topics and groups. One that Kafka refuses leaves its finding standing. */
public final class Repairs {
    private static final int LOOKS = 200;

    /** @param routine whether every new topic or group needs it, so that it is not worth a word */
    private record Repair(ConfigResource resource, String name, String value, Finding finding, boolean routine) {}

    private final List<Repair> repairs = new ArrayList<>();

    void add(ConfigResource resource, String name, Object value, Finding finding) {
        repairs.add(new Repair(resource, name, String.valueOf(value), finding, false));
    }

    void addRoutine(ConfigResource resource, String name, Object value, Finding finding) {
        repairs.add(new Repair(resource, name, String.valueOf(value), finding, true));
    }

    public void apply(Admin admin, FindingList found) throws ExecutionException, InterruptedException {
        Map<Repair, KafkaFuture<Void>> calls = new HashMap<>();
        for (Repair repair : repairs) {
            AlterConfigOp change =
                    new AlterConfigOp(new ConfigEntry(repair.name(), repair.value()), AlterConfigOp.OpType.SET);
            calls.put(
                    repair,
                    admin.incrementalAlterConfigs(Map.of(repair.resource(), List.of(change)))
                            .all());
        }
        List<Repair> made = new ArrayList<>();
        for (Repair repair : repairs) {
            Finding finding = repair.finding();
            String subject = repair.resource().name();
            try {
                Objects.requireNonNull(calls.get(repair)).get();
                made.add(repair);
                if (!repair.routine()) {
                    found.add(
                            new Finding(
                                    finding.check(), Severity.MENDED, finding.fact(), "it is now " + repair.value()),
                            subject);
                }
            } catch (ExecutionException refusal) {
                if (refusal.getCause() instanceof RetriableException) {
                    throw refusal;
                }
                found.add(finding, subject);
                if (refusal.getCause() instanceof AuthorizationException
                        && finding.severity().isProblem()) {
                    String type = repair.resource().type().name().toLowerCase(Locale.ROOT);
                    found.lacks(finding.severity(), "AlterConfigs on " + type, subject);
                }
            }
        }
        // The controller confirms a change before the brokers have heard of it.
        for (int look = 0; look < LOOKS && !made.isEmpty(); look++) {
            Thread.sleep(50);
            Map<ConfigResource, Config> now = admin.describeConfigs(
                            made.stream().map(Repair::resource).distinct().toList())
                    .all()
                    .get();
            made.removeIf(repair -> value(Objects.requireNonNull(now.get(repair.resource())), repair.name())
                    .equals(repair.value()));
        }
    }

    /** Empty for a setting that this Kafka does not have. */
    static String value(Config config, String name) {
        ConfigEntry entry = config.get(name);
        return entry == null || entry.value() == null ? "" : entry.value();
    }
}
