package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.BadInputException;
import dev.muster.core.qubo.Qubo;
import dev.muster.formats.coo.CooReader;
import dev.muster.formats.coo.CooWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;

/** Any bytes are refused with a place, or give a finite QUBO that can be written and read again. */
public final class CooFuzzer {
    private CooFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        Qubo qubo;
        try {
            qubo = read(bytes);
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageMatching("(?s)q\\.coo(, line \\d+: | has no terms).*");
            return;
        }
        boolean[] ones = new boolean[qubo.size()];
        Arrays.fill(ones, true);
        assertThat(qubo.energy(ones)).isFinite();
        StringWriter text = new StringWriter();
        CooWriter.write(qubo, text);
        try {
            Qubo again = read(text.toString().getBytes(UTF_8));
            assertThat(again.size()).isEqualTo(qubo.size());
            assertThat(again.pairCount()).isEqualTo(qubo.pairCount());
        } catch (BadInputException refusal) {
            // Terms that are each in range may add up to one that is not.
            assertThat(refusal).hasMessageContaining("the value must be from");
        }
    }

    private static Qubo read(byte[] bytes) throws IOException {
        return CooReader.read("q.coo", new ByteArrayInputStream(bytes)).qubo();
    }
}
