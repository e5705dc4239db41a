package dev.muster.cli.qubo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.cli.Muster;
import dev.muster.core.testing.Needs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuboCommandTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("experts.csv"), "id,skills,cost\nana,java;sql,30\nbo,go,20.5\ncy,java,25\n");
        Files.writeString(folder.resolve("tasks.csv"), "id,skills\nsmall,java\nwide,java;sql;go\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"derived", "slack", "grid", "30,30"})
    void anExportSolvesToTheBestTeamThroughItsMap(String penalties) throws IOException {
        String file = folder.resolve("wide.coo").toString();

        assertThat(export("--task", "wide", "--out", file, "--penalties", penalties, "--no-presolve"))
                .isZero();
        assertThat(qubo("solve", file, "--format", "jsonl", "--time-limit", "10m"))
                .isZero();

        JsonNode map = JSON.readTree(folder.resolve("wide.map.json").toFile());
        JsonNode answer = JSON.readTree(out.toString());
        List<String> team = new ArrayList<>();
        for (JsonNode index : answer.get("ones")) {
            JsonNode variable = map.get("variables").get(index.asInt());
            if (variable.get("kind").asText().equals("expert")) {
                team.add(variable.get("name").asText());
            }
        }
        assertThat(team).containsExactly("ana", "bo");
        assertThat(answer.get("energy").asDouble() + map.get("offset").asDouble())
                .isEqualTo(-99.5);
    }

    @Test
    void withNoFileTheMapIsInComments() {
        assertThat(export()).isZero();

        assertThat(out.toString()).isEqualTo("""
                # vartype=BINARY
                # offset=0
                0 0 2
                0 1 -52
                1 1 25
                # {"index":0,"kind":"skill","name":"java"}
                # {"index":1,"kind":"expert","name":"cy"}
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --penalties=-1,2          | penalties.p1 must be finite and not negative
            --penalties=1,NaN         | penalties.p2 must be finite and not negative
            --task=other              | has no task "other"
            --objective=diameter-cost | cannot express the objective diameter-cost
            """)
    void exportRefusesByName(String flag, String message) {
        assertThat(export(flag)).isEqualTo(2);
        assertThat(err.toString()).contains(message);
    }

    @Test
    void solveRefusesABrokenLineAndASolverOfTeams() throws IOException {
        Path broken = Files.writeString(folder.resolve("broken.coo"), "0 0 1\n0 1\n");
        Path sound = Files.writeString(folder.resolve("sound.coo"), "0 0 1\n");

        assertThat(qubo("solve", broken.toString())).isEqualTo(2);
        assertThat(qubo("solve", sound.toString(), "--solver", "greedy")).isEqualTo(2);

        assertThat(err.toString()).contains("broken.coo, line 2", "use anneal or qubo");
    }

    @ParameterizedTest
    @CsvSource({"50, -2098", "100, -7970", "250, -45607", "500, -116586"})
    void annealReachesTheBestKnownEnergy(int size, int energy) {
        Path file = Needs.referenceData().resolve("bqp/bqp" + size + "-1.coo");

        assertThat(qubo("solve", file.toString(), "--time-limit", "10m")).isZero();

        assertThat(out.toString()).startsWith("energy  " + energy + System.lineSeparator());
    }

    private int export(String... flags) {
        Stream<String> files = Stream.of(
                "export", "--experts=" + folder.resolve("experts.csv"), "--tasks=" + folder.resolve("tasks.csv"));
        return qubo(Stream.concat(files, Stream.of(flags)).toArray(String[]::new));
    }

    private int qubo(String... arguments) {
        return Muster.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(Stream.of("qubo"), Stream.of(arguments)).toArray(String[]::new));
    }
}
