package dev.muster.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the launcher in a tiny tree, where a script that counts its calls takes the minute-long build's place. */
class LauncherTest {
    @TempDir
    Path folder;

    private Path root;

    private record Run(Process process, Path out, Path err) {
        String finish(int status) throws Exception {
            assertThat(Wait.of(process.onExit()).exitValue())
                    .as(Files.readString(err))
                    .isEqualTo(status);
            return Files.readString(status == 0 ? out : err);
        }
    }

    @BeforeEach
    void layOutATree() throws IOException {
        Needs.program("bash");
        root = Files.createDirectories(folder.resolve("a checkout"));
        Files.copy(Needs.projectRoot().resolve("muster"), root.resolve("muster"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.writeString(root.resolve("pom.xml"), "");
        Files.writeString(
                Files.createDirectories(root.resolve("bench/target")).resolve("classpath.txt"),
                System.getProperty("java.class.path"));
        Files.writeString(root.resolve("bench/target/muster-bench.jar"), "");
        build("echo noise; echo built >> target/builds; until [ -f target/go ]; do sleep 0.1; done");
    }

    @Test
    @Tag("long")
    void launchersStartedTogetherShareOneBuildAndKeepItsOutputToThemselves() throws Exception {
        List<Run> runs = List.of(launch(null), launch(null));
        try {
            Wait.until(
                    "one waits for the other's build",
                    () -> (Files.readString(runs.get(0).err())
                                    + Files.readString(runs.get(1).err()))
                            .contains("waiting for another"));
        } finally {
            Files.createFile(root.resolve("target/go"));
        }
        for (Run run : runs) {
            assertThat(run.finish(0)).startsWith("muster ").hasLineCount(1);
        }
        assertThat(root.resolve("target/builds")).hasContent("built");

        Files.setLastModifiedTime(root.resolve("pom.xml"), FileTime.from(Instant.now()));
        launch(null).finish(0);
        assertThat(root.resolve("target/builds")).hasContent("built\nbuilt");
    }

    @Test
    void saysWhatIsMissingOrBroken() throws Exception {
        assertThat(launch(folder.resolve("no-jdk")).finish(1))
                .contains("Install a JDK")
                .hasLineCount(1);

        build("echo the cause; exit 1");
        assertThat(launch(null).finish(1)).contains("the cause", "the build failed");
    }

    private void build(String script) throws IOException {
        Path mvn = Files.writeString(folder.resolve("mvn"), "#!/bin/sh\n" + script + "\n");
        assertThat(mvn.toFile().setExecutable(true)).isTrue();
    }

    private Run launch(Path javaHome) throws IOException {
        Path out = Files.createTempFile(folder, "out", "");
        Path err = Files.createTempFile(folder, "err", "");
        ProcessBuilder builder = new ProcessBuilder(root.resolve("muster").toString(), "--version")
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("PATH", folder + ":" + System.getenv("PATH"));
        builder.environment()
                .put("JAVA_HOME", javaHome == null ? System.getProperty("java.home") : javaHome.toString());
        return new Run(builder.start(), out, err);
    }
}
