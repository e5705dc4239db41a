package dev.muster.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LogEncoderTest {
    private static final String USERS_TEXT = "a\nERROR forged \033[2J";

    @Test
    void aUsersTextCannotStartALineOrSteerATerminal() {
        String text = encode(Logs.Format.PLAIN);

        assertThat(text)
                .contains("[job a\\u000aERROR forged \\u001b[2J] pool a\\u000a")
                .doesNotContain("\033");
        assertThat(text.lines().skip(1)).isNotEmpty().allMatch(line -> line.startsWith("    "));
    }

    @Test
    void jsonHasOneLineWithTheJobAndTheException() throws IOException {
        String text = encode(Logs.Format.JSON);

        JsonNode line = new ObjectMapper().readTree(text);
        assertThat(text.lines()).hasSize(1);
        assertThat(line.get("job").asText()).isEqualTo(USERS_TEXT);
        assertThat(line.get("message").asText()).isEqualTo("pool " + USERS_TEXT);
        assertThat(line.get("exception").asText()).contains("IllegalStateException");
    }

    private static String encode(Logs.Format format) {
        LoggingEvent event = new LoggingEvent(
                "",
                new LoggerContext().getLogger("test"),
                Level.WARN,
                "pool {}",
                new IllegalStateException(USERS_TEXT),
                new Object[] {USERS_TEXT});
        event.setMDCPropertyMap(Map.of("job", USERS_TEXT));
        return new String(new LogEncoder(format).encode(event), UTF_8);
    }
}
