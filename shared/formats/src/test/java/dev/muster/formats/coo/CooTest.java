package dev.muster.formats.coo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.Qubo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CooTest {
    @Test
    void addsUpRepeatsAndBothTrianglesUnderAnyIndices() throws IOException {
        CooFile file = read("# vartype=BINARY\r\n\r\n 2000000000\t7 -1.5 # why\r7 2000000000 -2e0\n7 7 .25\n7 7 +1.");

        assertThat(file.qubo().energy(new boolean[] {true, true})).isEqualTo(-2.25);
        assertThat(file.ones(new boolean[] {true, true})).containsExactly(7, 2_000_000_000);
    }

    @Test
    void spinsKeepTheirEnergy() throws IOException {
        Qubo qubo = read("# vartype=SPIN\n0 0 3\n0 1 -5\n").qubo();

        assertThat(qubo.energy(new boolean[] {false, false})).isEqualTo(-3 - 5);
        assertThat(qubo.energy(new boolean[] {true, false})).isEqualTo(3 + 5);
        assertThat(qubo.energy(new boolean[] {true, true})).isEqualTo(3 - 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsEachEncodingWithOrWithoutAMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] bytes = (mark + "0 0 -4\n").getBytes(Charset.forName(encoding));

            assertThat(CooReader.read("q.coo", new ByteArrayInputStream(bytes))
                            .qubo()
                            .linear(0))
                    .isEqualTo(-4);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0 1",
                "0 1 2 3",
                "0,1,2",
                "a 1 2",
                "-1 1 2",
                "0 1.0 2",
                "0 9999999999 2",
                "0 1 NaN",
                "0 1 1e999",
                "0 1 1,5",
                "0 1 2f",
                "0 1 0x10",
                "# vartype=INTEGER",
                "# vartype=SPIN"
            })
    void refusesABrokenLineByNumber(String line) {
        assertThatThrownBy(() -> read("# a comment\r\n0 0 1\r\n" + line + "\r\n1 1 1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("q.coo, line 3: ");
    }

    @Test
    void refusesAnEmptyFileAndAnEndlessLine() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("has no terms");
        assertThatThrownBy(() -> read("1".repeat(100_000))).hasMessageContaining("line 1: a line may have at most");
    }

    @Test
    void writesPlainDecimalsThatReadBackExactly() throws IOException {
        Qubo qubo = Qubo.builder(3)
                .add(0, 0, 1e-7)
                .add(1, 0, -3e21)
                .addOffset(0.1 + 0.2)
                .build();
        StringWriter text = new StringWriter();

        CooWriter.write(qubo, text);

        assertThat(text).hasToString("""
                # vartype=BINARY
                # offset=0.30000000000000004
                0 0 0.0000001
                0 1 -3000000000000000000000
                1 1 0
                2 2 0
                """);
        assertThat(read(text.toString()).qubo().weights(0)).containsExactly(-3e21);
    }

    @Test
    void aNameInTheMapIsNeverTakenForTheHeader() throws IOException {
        Pool pool = Pool.of(new Expert("vartype=SPIN", List.of("vartype: x"), 1.0, 1));
        Formulation formulation = Formulation.of(
                Presolve.reduced(Problem.of(pool, Task.of("t", "vartype: x"), Options.DEFAULTS)), Penalties.DERIVED);
        StringWriter text = new StringWriter();

        CooWriter.write(formulation.qubo(), text);
        CooWriter.writeMapComments(formulation, text);

        assertThat(text.toString()).contains("# {\"index\":1,\"kind\":\"expert\",\"name\":\"vartype\\u003dSPIN\"}");
        assertThat(read(text.toString()).qubo().energy(new boolean[] {true, true}))
                .isEqualTo(-49);
    }

    private static CooFile read(String text) throws IOException {
        return CooReader.read("q.coo", new ByteArrayInputStream(text.getBytes(UTF_8)));
    }
}
