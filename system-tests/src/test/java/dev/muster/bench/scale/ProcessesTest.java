package dev.muster.bench.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.cli.Muster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessesTest {
    @Test
    void nothingStartsAfterTheEnd() throws IOException {
        Processes processes = new Processes();
        processes.close();

        assertThatThrownBy(() -> processes.coordinator("late", "64m")).hasMessage("the benchmark has ended");
    }

    @Test
    @Tag("long")
    void theTrialOfHoldsRunsToItsEnd(@TempDir Path folder) {
        Path json = folder.resolve("figures.json");

        int status = Muster.commandLine().execute("bench", "scale", "--trials=holds", "--batch=500", "--json=" + json);

        assertThat(status).isZero();
        assertThat(json).content().contains("holds / plain jobs");
    }

    @Test
    void aRunEndsAtItsTimeLimit() {
        StringWriter err = new StringWriter();

        int status = Muster.commandLine().setErr(new PrintWriter(err)).execute("bench", "scale", "--time-limit=1ms");

        assertThat(status).isOne();
        assertThat(err.toString()).contains("longer than --time-limit 1ms");
    }
}
