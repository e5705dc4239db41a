package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.cli.serve.EmbeddedBroker;
import dev.muster.core.BadInputException;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** A real broker with TLS, SASL and access control lists. Its passwords and certificate are made up here. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecureKafkaTest {
    private static final String SECRET = "made-up-secret";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final Path FOLDER = TestKafka.scratch("secure");
    private static final String STORE = FOLDER.resolve("store.p12").toString();
    private static EmbeddedBroker broker;

    @BeforeAll
    static void start() {
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        keytool.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-ext", "san=ip:127.0.0.1"));
        keytool.addAll(List.of("-keystore", STORE, "-storepass", SECRET));
        assertThat(Child.program(keytool, Map.of()).exitStatus()).isZero();
        int port = Child.freePort();
        String controller = "127.0.0.1:" + Child.freePort();
        Map<String, String> config = new HashMap<>(trust());
        config.put("listeners", "SASL_SSL://127.0.0.1:" + port + ",CONTROLLER://" + controller);
        config.put("advertised.listeners", "SASL_SSL://127.0.0.1:" + port);
        config.put("listener.security.protocol.map", "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
        config.put("controller.quorum.voters", "1@" + controller);
        config.put("inter.broker.listener.name", "SASL_SSL");
        config.put("sasl.enabled.mechanisms", "PLAIN");
        config.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        config.put(
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                LOGIN + "username=admin password=\"S\" user_admin=\"S\" user_muster=\"S\";".replace("S", SECRET));
        config.put("ssl.keystore.location", STORE);
        config.put("ssl.keystore.password", SECRET);
        config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        config.put("super.users", "User:admin;User:ANONYMOUS");
        broker = EmbeddedBroker.start(port, FOLDER, config);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    @Tag("long")
    void eachMissingPermissionIsNamedAndTheDocumentedOnesAreEnough() throws Exception {
        KafkaSettings muster = as("muster", SECRET);
        assertRefused(muster, "Create on topic muster.");
        allow(ResourceType.TOPIC, AclOperation.CREATE, AclOperation.READ);
        assertRefused(muster, "DescribeConfigs on topic muster.");
        allow(ResourceType.TOPIC, AclOperation.DESCRIBE_CONFIGS);
        assertRefused(muster, "DescribeConfigs on group muster.requests.");
        allow(ResourceType.GROUP, AclOperation.DESCRIBE_CONFIGS);
        assertRefused(muster, "AlterConfigs on group muster.requests.");
        allow(ResourceType.GROUP, AclOperation.ALTER_CONFIGS);
        try (Cluster reader = TestKafka.connect(muster)) {
            assertThatThrownBy(() -> Wait.of(reader.pools().put("acme", Rig.POOL)))
                    .hasMessageContaining("Write on topic muster.pools");
        }
        assertThat(DoctorTest.doctor(1, muster, "--kafka-config=" + file(muster)))
                .contains("Write on topic muster.", "Read on group muster.requests.")
                .doesNotContain(SECRET);
        allow(ResourceType.TOPIC, AclOperation.WRITE);

        try (Rig rig = new Rig(muster)) {
            Child worker = rig.own(
                    Child.service("worker-qubo", muster, "--kafka-config=" + file(muster), "--log-level=debug"));
            worker.awaitOutput("Read on group muster.requests.qubo");
            Wait.until(
                    "it says why it is not ready",
                    () -> worker.api().get("/readyz").body().contains("Read on group"));
            allow(ResourceType.GROUP, AclOperation.READ);

            assertThat(rig.result(rig.sendJob("t", 60_000)).result().optimal()).isTrue();
            assertThat(rig.cluster.queues().read()).isNotEmpty();
            assertThat(worker.awaitReady().err() + worker.api().get("/metrics").body())
                    .doesNotContain(SECRET);
        }
    }

    @Test
    void aWrongPasswordOrAnUnknownCertificateStopsStartUpAndShowsNoSecret() {
        KafkaSettings wrong = as("muster", SECRET + "-wrong");
        Map<String, String> distrustful = new HashMap<>(as("muster", SECRET).clientProperties());
        distrustful.keySet().removeAll(trust().keySet());

        assertRefused(wrong, "cannot sign in to Kafka");
        assertRefused(with(distrustful), "SSL handshake failed");
        assertThat(wrong.toString()).doesNotContain(SECRET);
    }

    @Test
    void aBrokenLoginLineIsNotQuoted() {
        Map<String, String> broken = new HashMap<>(as("muster", SECRET).clientProperties());
        broken.put("sasl.jaas.config", LOGIN + "username=muster password=two " + SECRET + ";");

        assertThatThrownBy(() -> TestKafka.connect(with(broken)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("sasl.jaas.config")
                .satisfies(SecureKafkaTest::showsNoSecret);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aBrokerWithNoShareGroupsIsRefused() throws Exception {
        try (Admin admin = TestKafka.admin(as("admin", SECRET))) {
            admin.updateFeatures(Map.of(
                            "share.version", new FeatureUpdate((short) 0, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE)))
                    .all()
                    .get();
            Wait.until(
                    "the broker knows",
                    () -> !admin.describeFeatures()
                            .featureMetadata()
                            .get()
                            .finalizedFeatures()
                            .containsKey("share.version"));
        }

        assertRefused(as("admin", SECRET), "Muster needs Kafka 4.2.1 or newer");
    }

    private static void assertRefused(KafkaSettings settings, String reason) {
        assertThatThrownBy(() -> TestKafka.connect(settings).close())
                .hasMessageContaining(reason)
                .satisfies(SecureKafkaTest::showsNoSecret);
    }

    private static void showsNoSecret(Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain(SECRET);
    }

    private static void allow(ResourceType type, AclOperation... operations) throws Exception {
        try (Admin admin = TestKafka.admin(as("admin", SECRET))) {
            for (AclOperation operation : operations) {
                AclBinding rule = new AclBinding(
                        new ResourcePattern(type, "muster.", PatternType.PREFIXED),
                        new AccessControlEntry("User:muster", "*", operation, AclPermissionType.ALLOW));
                admin.createAcls(List.of(rule)).all().get();
                Wait.until(
                        "the broker has the rule",
                        () -> !admin.describeAcls(rule.toFilter())
                                .values()
                                .get()
                                .isEmpty());
            }
        }
    }

    private static Path file(KafkaSettings settings) throws IOException {
        return Files.write(
                FOLDER.resolve("client.properties"),
                settings.clientProperties().entrySet().stream()
                        .map(Object::toString)
                        .toList());
    }

    private static Map<String, String> trust() {
        return Map.of("ssl.truststore.location", STORE, "ssl.truststore.password", SECRET);
    }

    private static KafkaSettings as(String user, String password) {
        Map<String, String> client = new HashMap<>(trust());
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put("sasl.jaas.config", LOGIN + "username=" + user + " password=\"" + password + "\";");
        return with(client);
    }

    private static KafkaSettings with(Map<String, String> client) {
        return new KafkaSettings(broker.bootstrap(), "muster.", client, 1, 0, KafkaSettings.DEFAULT_RETENTION_MS);
    }
}
