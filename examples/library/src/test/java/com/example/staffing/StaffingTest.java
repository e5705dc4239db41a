package com.example.staffing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class StaffingTest {
    @Test
    void findsTheBestTeamsWithNoKafkaOnTheClassPath() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();

        Staffing.run(new PrintStream(printed, true, UTF_8));

        assertThat(printed.toString(UTF_8).lines())
                .containsExactly(
                        "pipeline: [ana, bo] worth 85.0, proven best",
                        "pipeline: [ana, bo] worth 85.0",
                        "pair: [ana, bo, chidi] worth 3.0",
                        "pipeline: [dara] worth 80.0",
                        "reports: [bo] worth 25.0");
        assertThat(System.getProperty("java.class.path")).contains("ortools").doesNotContain("kafka-clients");
    }

    @Test
    void theManualQuotesThisProgram() throws IOException {
        String source = Files.readString(Path.of("src/main/java/com/example/staffing/Staffing.java"));

        assertThat(Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(Files.readString(Path.of("../../docs/library.md")))
                        .results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(source).containsIgnoringWhitespaces(block.group(1)));
    }
}
