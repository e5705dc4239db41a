package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Installs the last commit as a new user would, which downloads every library again. The property
 * {@code muster.test.jdks} lists the homes of the JDKs to try, with commas: the first builds for the launcher, and the
 * last makes the checked build and the archive.
 */
class InstallationSoak {
    private static final List<String> JDKS =
            List.of(System.getProperty("muster.test.jdks", System.getProperty("java.home"))
                    .split(",", -1));

    @TempDir
    Path folder;

    @Test
    void aCloneAndItsArchiveRunTheDemoAndAGnnSolve() throws IOException {
        Path clone = folder.resolve("a clone");
        Tools.run(Map.of(), Needs.program("git"), "clone", Needs.projectRoot().toUri(), clone);
        build(JDKS.get(0), clone.resolve("muster"), "--version");
        for (String jdk : JDKS) {
            tryOut(clone, clone.resolve("muster"), jdk);
        }

        Tools.run(Map.of(), "git", "-C", clone, "clean", "-dfxq");
        build(JDKS.get(JDKS.size() - 1), Needs.program("mvn"), "-B", "-f", clone, "-DskipTests", "package");
        Path home = Files.createDirectory(folder.resolve("an installation"));
        try (Stream<Path> built = Files.list(clone.resolve("target"))) {
            Path archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                    .findAny()
                    .orElseThrow();
            Tools.run(Map.of(), "tar", "-xzf", archive, "-C", home, "--strip-components=1");
        }
        List<String> tested = Stream.of(Files.readString(clone.resolve("bench/target/classpath.txt"))
                        .split(":", -1))
                .map(jar -> Path.of(jar).getFileName().toString())
                .toList();
        assertThat(home.resolve("lib").toFile().list())
                .filteredOn(jar -> !jar.startsWith("muster-bench"))
                .extracting(jar -> jar.startsWith("muster-cli") ? "muster-cli.jar" : jar)
                .containsExactlyInAnyOrderElementsOf(tested);
        // The archive must need neither.
        Files.move(clone, folder.resolve("moved clone"));
        Files.move(folder.resolve("repository"), folder.resolve("moved repository"));
        for (String jdk : JDKS) {
            tryOut(home, home.resolve("bin/muster"), jdk);
        }
    }

    private Map<String, String> environment(String jdk) {
        return Map.of(
                "JAVA_HOME",
                jdk,
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "MAVEN_OPTS",
                "-Dmaven.repo.local=" + folder.resolve("repository"),
                "DJL_CACHE_DIR",
                folder.resolve("a cache").toString());
    }

    private void build(String jdk, Object... command) {
        try (Child build = Tools.start(environment(jdk), command)) {
            await().atMost(Duration.ofMinutes(30)).until(() -> !build.isAlive());
            assertThat(build.exitStatus()).as(() -> build.out() + build.err()).isZero();
        }
    }

    private void tryOut(Path home, Path muster, String jdk) {
        int port = Child.freePort();
        try (Child up = Tools.start(environment(jdk), muster, "up", "--demo", "--port", port, "--kafka-port", 0)) {
            up.awaitOutput("curl");
            String request = """
                    {"pool": "demo", "solver": "gnn", "task": {"skills": ["java", "kafka", "sql"]}}""";
            Api.Reply job = new Api("http://127.0.0.1:" + port).post("/v1/jobs?wait=60s", request);
            assertThat(job.ok().get("coverage").asDouble()).as(job.body()).isPositive();
            assertThat(up.terminate()).isZero();
            assertThat(up.err()).as(muster + " on " + jdk).doesNotContain("WARNING");
        }
        Path tasks = home.resolve("examples/tasks.csv");
        Path experts = home.resolve("examples/experts.csv");
        String jobs = Tools.run(
                environment(jdk),
                muster,
                "solve",
                "--experts",
                experts,
                "--tasks",
                tasks,
                "--solver=gnn",
                "--format=jsonl");
        assertThat(jobs).contains("\"done\"").doesNotContain("\"failed\"");
    }
}
