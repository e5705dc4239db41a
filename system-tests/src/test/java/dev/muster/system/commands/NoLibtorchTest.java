package dev.muster.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.worker.gnn.GnnSolvers;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A platform for which the build finds no libtorch, played by a process whose class path lacks it. */
class NoLibtorchTest {
    /** Prints one job's end, and whether DJL was kept off the network. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] args) {
            try (GnnSolvers solvers = GnnSolvers.local()) {
                Problem problem = Problem.of(
                        Pool.of(Expert.of("ana", 1, "java", "sql"), Expert.of("bo", 1, "sql", "go")),
                        Task.of("t", "java", "sql", "go"),
                        Options.builder().solver(SolverName.GNN).build());
                Result result = solvers.solve(List.of(problem)).get(0);
                System.out.println(result.status() + ": " + result.reason());
                System.out.println("offline " + Boolean.getBoolean("ai.djl.offline") + ", opted out "
                        + Boolean.getBoolean("OPT_OUT_TRACKING"));
            }
        }
    }

    @Test
    void jobsFailWithTheReason(@TempDir Path cache) throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.contains("pytorch-native"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder command = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath, Probe.class.getName())
                .redirectErrorStream(true);
        command.environment().remove("PYTORCH_LIBRARY_PATH");
        command.environment().put("DJL_CACHE_DIR", cache.toString());
        // So that nothing leaves the machine even if the code under test forgot its properties.
        command.environment().put("DJL_OFFLINE", "true");
        command.environment().put("OPT_OUT_TRACKING", "true");
        Process probe = command.start();

        assertThat(new String(probe.getInputStream().readAllBytes(), UTF_8))
                .contains("failed: the GNN solvers need libtorch", "use solver auto", "offline true, opted out true");
        assertThat(probe.waitFor()).isZero();
    }
}
