package dev.muster.cli.doctor;

import dev.muster.cli.checks.Ranges;
import dev.muster.cli.serve.KafkaOptions;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.checks.KafkaHealth;
import dev.muster.messaging.kafka.Checkup;
import dev.muster.messaging.kafka.KafkaSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the checks of start-up and sends one job through, and prints what they find. */
@Command(
        name = "doctor",
        description = {
            "Checks that a Kafka cluster can run Muster, sends one job through it, and prints each problem with its remedy.",
            "Like a service, it creates the missing topics and mends their groups' settings, so give it the same options."
        })
public final class DoctorCommand implements Callable<Integer> {
    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Option(names = "--time-limit", paramLabel = "TIME", description = "How long the job may take.")
    private String timeLimit = "30s";

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    private final Set<Finding> findings = new LinkedHashSet<>();
    /** What to say of each check that has run, if it finds nothing. */
    private final Map<Check, String> passed = new EnumMap<>(Check.class);

    @Override
    public Integer call() throws InterruptedException {
        Duration limit = Duration.ofMillis(Ranges.millisUpToAnHour("--time-limit", timeLimit));
        KafkaSettings settings = kafka.settings();
        findings.addAll(Checkup.once(settings));
        if (findings.stream().noneMatch(finding -> finding.check() == Check.CONNECTION)) {
            passed.put(Check.CONNECTION, settings + " answers");
            passed.put(Check.VERSION, "share groups are on, and can renew locks");
        }
        if (findings.stream().noneMatch(finding -> finding.severity().isProblem())) {
            examine(settings, limit);
        }
        return print(spec.commandLine().getOut());
    }

    private void examine(KafkaSettings settings, Duration limit) throws InterruptedException {
        passed.put(
                Check.SETTINGS,
                "the topics and groups of the prefix " + settings.prefix() + " are as Muster needs them");
        passed.put(
                Check.REPLICATION,
                settings.replicationFactor() == 1 ? "one copy, as asked for" : "the loss of one broker loses nothing");
        MeterRegistry meters = new SimpleMeterRegistry();
        try (Cluster cluster = Cluster.connect(settings, meters, KafkaHealth.unlogged())) {
            findings.addAll(cluster.check(Clock.systemUTC()));
            if (findings.stream().anyMatch(finding -> finding.check() == Check.PERMISSIONS)) {
                return;
            }
            passed.put(Check.PERMISSIONS, "this user may do all that the services do");
            passed.put(Check.CLOCK, "this machine and the broker agree within 5 s");
            try (TrialJob job = new TrialJob(cluster, limit)) {
                Finding failure = job.run(meters);
                if (failure == null) {
                    passed.put(Check.JOB, job.success());
                } else {
                    findings.add(failure);
                    // A group that Kafka does not serve shows only while it has members, and on a second look.
                    cluster.check(Clock.systemUTC());
                    findings.addAll(cluster.check(Clock.systemUTC()));
                }
            }
        }
    }

    private int print(PrintWriter out) {
        for (Check check : Check.values()) {
            List<Finding> own = findings.stream()
                    .filter(finding -> finding.check() == check)
                    .toList();
            if (own.isEmpty()) {
                row(out, passed.containsKey(check) ? "ok" : "skipped", check, passed.getOrDefault(check, ""));
            }
            for (Finding finding : own) {
                if (finding.severity() == Severity.MENDED) {
                    row(out, "mended", check, finding.toString());
                } else {
                    row(out, isProblem(finding) ? "PROBLEM" : "warning", check, finding.fact());
                    row(out, "", "", "Remedy: " + finding.remedy());
                }
            }
        }
        long problems = findings.stream().filter(DoctorCommand::isProblem).count();
        out.println(
                problems == 0
                        ? "Muster can run on this Kafka."
                        : problems + (problems == 1 ? " problem" : " problems") + " to mend. Then run this again.");
        return problems == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    /** One service may do without a permission, but all of them together cannot. */
    private static boolean isProblem(Finding finding) {
        return finding.severity().isProblem() || finding.check() == Check.PERMISSIONS;
    }

    private static void row(PrintWriter out, String verdict, Object check, String text) {
        out.println(String.format("%-8s %-12s %s", verdict, check, text).stripTrailing());
    }
}
