package dev.muster.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.SolverName.Worker;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.worker.qubo.QuboWorker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The programs of the page on integrating. */
class IntegrationExamplesTest {
    private static final Path EXAMPLES = Needs.projectRoot().resolve("examples/integration");

    private static Site site;
    private static Client client;

    @BeforeAll
    static void start() {
        site = new Site(TestKafka.shared().settings());
        client = site.coordinator().client();
        site.worker(Worker.QUBO, new QuboWorker());
    }

    @AfterAll
    static void stop() throws Exception {
        site.close();
    }

    @Test
    void python() {
        assertBooksOnce("studio", Needs.program("python3"), EXAMPLES.resolve("staff.py"));
    }

    @Test
    void typeScriptOnTypesFromTheServer(@TempDir Path folder) throws Exception {
        Path node = Needs.program("node");
        Path tools = Needs.file("coordinator/node_modules/.bin");
        Path schema = Files.writeString(
                folder.resolve("openapi.json"), client.api.get("/openapi.json").body());
        Path source = Files.copy(EXAMPLES.resolve("staff.mts"), folder.resolve("staff.mts"));

        run(
                tools.resolve("openapi-typescript"),
                schema,
                "--default-non-nullable=false",
                "-o",
                folder.resolve("muster.d.ts"));
        run(tools.resolve("tsc"), "--strict", "--skipLibCheck", "--target", "es2022", "--module", "nodenext", source);

        assertBooksOnce("workshop", node, folder.resolve("staff.mjs"));
    }

    /** The second run is a retry by a program that has lost its answers. */
    private static void assertBooksOnce(String pool, Path interpreter, Path program) {
        assertThat(run(interpreter, program, client.api.url()))
                .isEqualTo("preview: ana, bo, dee\nconfirmed: ana, bo, dee\n");
        assertThat(run(interpreter, program, client.api.url()))
                .isEqualTo("preview: infeasible\nconfirmed: ana, bo, dee\n");
        assertThat(client.get("/v1/pools/" + pool + "/bookings").ok().get("bookings"))
                .hasSize(1);
    }

    private static String run(Object... command) {
        List<String> words = Stream.of(command).map(String::valueOf).toList();
        try (Child program = Child.program(words, Map.of("NO_PROXY", "*", "no_proxy", "*"))) {
            assertThat(program.exitStatus()).as(program.out() + program.err()).isZero();
            return program.out();
        }
    }
}
