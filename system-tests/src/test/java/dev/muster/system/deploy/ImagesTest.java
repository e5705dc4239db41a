package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.harness.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each image holds, and the {@code bin/muster} that images share with the archive. */
class ImagesTest {
    private static final Map<String, String> THIS_JAVA = Map.of("JAVA_HOME", System.getProperty("java.home"));
    private static final List<String> HEAVY =
            List.of("kafka_2", "vertx-core", "rocksdbjni", "ortools-java", "pytorch-engine", "pytorch-native-cpu");

    @ParameterizedTest
    @CsvSource({
        "broker, kafka_2",
        "coordinator, vertx-core rocksdbjni",
        "worker-qubo, ortools-java",
        "worker-gnn, pytorch-engine pytorch-native-cpu",
        "worker-gnn-gpu, pytorch-engine"
    })
    void anImageHoldsItsOwnServicesLibrariesAndNoOthers(String image, String own) {
        String jars =
                Images.libraries(image).stream().map(Path::getFileName).toList().toString();

        assertThat(HEAVY).filteredOn(jars::contains).containsExactly(own.split(" ", -1));
        assertThat(jars).doesNotContain("win32", "junit");
    }

    @Test
    void anImageOffersOnlyItsOwnCommandEvenThroughALink(@TempDir Path folder) throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("muster"), Images.launcher("coordinator"));

        assertThat(Tools.run(THIS_JAVA, link, "--help")).contains("coordinator").doesNotContain("worker-qubo");
        assertThat(refusal(link, THIS_JAVA, 2)).contains("lacks the libraries of solve; it can run: coordinator");
    }

    @Test
    void theLauncherNamesAJavaThatIsMissingOrTooOld(@TempDir Path runtime) throws IOException {
        Map<String, String> environment = Map.of("JAVA_HOME", runtime.toString());
        Path launcher = Tools.file("deploy/archive/bin/muster");
        assertThat(refusal(launcher, environment, 1)).contains("cannot find " + runtime);

        Path java =
                Files.createFile(Files.createDirectory(runtime.resolve("bin")).resolve("java"));
        assertThat(java.toFile().setExecutable(true)).isTrue();
        Files.writeString(runtime.resolve("release"), "JAVA_VERSION=\"1.8.0_452\"\n");
        assertThat(refusal(launcher, environment, 1)).contains("needs Java 17 or newer", "is 8.");
    }

    private static String refusal(Path launcher, Map<String, String> environment, int status) {
        try (Child muster = Tools.start(environment, launcher, "solve")) {
            assertThat(muster.exitStatus()).as(muster::err).isEqualTo(status);
            return muster.err();
        }
    }
}
