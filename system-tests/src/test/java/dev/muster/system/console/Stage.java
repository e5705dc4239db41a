package dev.muster.system.console;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType.LaunchOptions;
import com.microsoft.playwright.Playwright;
import dev.muster.cli.serve.CoordinatorArguments;
import dev.muster.coordinator.Coordinator;
import dev.muster.core.testing.Needs;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** One browser, and a Muster for it to use: both kinds of worker, and as many coordinators as are asked for. */
final class Stage implements AutoCloseable {
    /** Without these, Chromium calls its maker's hosts as it starts. */
    private static final List<String> OFFLINE = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");

    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private final KafkaSettings kafka;
    private final Browser browser;

    Stage() {
        Path chromium = Needs.program("chromium", "chromium-browser", "google-chrome");
        kafka = TestKafka.shared().settings();
        own(Child.service("worker-qubo", kafka));
        own(Child.service("worker-gnn", kafka));
        Playwright playwright = own(Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1"))));
        browser = playwright
                .chromium()
                .launch(new LaunchOptions().setExecutablePath(chromium).setArgs(OFFLINE));
    }

    /** Starts a coordinator with these options. */
    Api coordinator(String... args) {
        Cluster cluster = own(TestKafka.connect(kafka));
        Coordinator coordinator = own(Coordinator.listen(
                CoordinatorArguments.parse("127.0.0.1", 0, TestKafka.scratch("console"), args),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                () -> null));
        coordinator.serve(cluster);
        Wait.of(coordinator.ready());
        return new Api(coordinator.url());
    }

    /** A tab with nothing stored in it. */
    Tab tab(Api server) {
        return new Tab(browser.newContext(), server.url());
    }

    private <T extends AutoCloseable> T own(T part) {
        owned.addFirst(part);
        return part;
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable part : owned) {
            part.close();
        }
    }
}
