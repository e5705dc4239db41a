package dev.muster.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.system.harness.Wait;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptionTest {
    @Test
    void aSignalPrintsTheBestTeamSoFar(@TempDir Path folder) throws Exception {
        // A set cover far too large to prove, after a task that is solved at once.
        Random random = new Random(1);
        Files.writeString(
                folder.resolve("experts.csv"),
                IntStream.range(0, 3000)
                        .mapToObj(expert -> "e" + expert + ","
                                + random.ints(12, 0, 600)
                                        .mapToObj(skill -> "s" + skill)
                                        .collect(joining(";")) + ",10\n")
                        .collect(joining("", "id,skills,cost\n", "")));
        Files.writeString(
                folder.resolve("tasks.csv"),
                IntStream.range(0, 600)
                        .mapToObj(skill -> "s" + skill)
                        .collect(joining(";", "id,skills\neasy,s1\nhard,", "\nlater,s1\n")));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Muster.class.getName(),
                        "solve",
                        "--experts=experts.csv",
                        "--tasks=tasks.csv",
                        "--threads=1",
                        "--time-limit=5m",
                        "--format=jsonl")
                .directory(folder.toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try (BufferedReader out = process.inputReader(UTF_8)) {
            assertThat(out.readLine()).contains("\"taskId\":\"easy\"");
            // Nothing else is left to do, so using the processor shows that the hard task has started.
            Duration busy = cpuTime(process).plusSeconds(1);
            Wait.until("the hard task runs", () -> cpuTime(process).compareTo(busy) > 0);
            // Process.destroy would close the pipe too.
            process.toHandle().destroy();
            assertThat(out.lines())
                    .singleElement()
                    .asString()
                    .contains("\"status\":\"cancelled\",\"taskId\":\"hard\",\"team\":[");
            assertThat(process.waitFor()).isNotZero();
            assertThat(folder.resolve("log")).content().contains("2 of 3 tasks");
        } finally {
            process.destroyForcibly();
        }
    }

    private static Duration cpuTime(Process process) {
        return process.info().totalCpuDuration().orElseThrow();
    }
}
