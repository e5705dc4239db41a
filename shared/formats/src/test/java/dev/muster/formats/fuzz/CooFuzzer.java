package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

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
            check(refusal.getMessage().matches("(?s)q\\.coo(, line \\d+: | has no terms).*"), refusal.getMessage());
            return;
        }
        boolean[] ones = new boolean[qubo.size()];
        Arrays.fill(ones, true);
        check(Double.isFinite(qubo.energy(ones)), "the energy is not finite");
        StringWriter text = new StringWriter();
        CooWriter.write(qubo, text);
        try {
            Qubo again = read(text.toString().getBytes(UTF_8));
            check(again.size() == qubo.size() && again.pairCount() == qubo.pairCount(), "writing lost a term");
        } catch (BadInputException refusal) {
            // Terms that are each in range may add up to one that is not.
            check(refusal.getMessage().contains("the value must be from"), refusal.getMessage());
        }
    }

    /** Jazzer runs without the test libraries. */
    private static void check(boolean holds, String fault) {
        if (!holds) {
            throw new AssertionError(fault);
        }
    }

    private static Qubo read(byte[] bytes) throws IOException {
        return CooReader.read("q.coo", new ByteArrayInputStream(bytes)).qubo();
    }
}
