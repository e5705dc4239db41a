package dev.muster.bench.scale;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ProcessesTest {
    @Test
    void nothingStartsAfterTheEnd() throws IOException {
        Processes processes = new Processes();
        processes.close();

        assertThatThrownBy(() -> processes.coordinator("late", "64m")).hasMessage("the benchmark has ended");
    }
}
