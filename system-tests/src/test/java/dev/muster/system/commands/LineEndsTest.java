package dev.muster.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Child;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Git for Windows turns line ends into CRLF unless the repository says otherwise. */
class LineEndsTest {
    private static final List<String> READ_BY_LINUX = List.of(
            "muster",
            ".mvn/jvm.config",
            "deploy/docker/libraries",
            "deploy/docker/healthcheck",
            "deploy/archive/bin/muster");

    @Test
    void aWindowsCheckoutKeepsTheScriptsRunnable(@TempDir Path copy) throws Exception {
        Needs.program("git");
        String script =
                "(cd \"$1\" && shift && tar -c .gitattributes \"$@\") | tar -x -C \"$0\" && cd \"$0\" && git init -q"
                        + " && git add . && git -c core.autocrlf=true checkout-index -a --prefix=windows/";
        List<String> command = new ArrayList<>(
                List.of("sh", "-c", script, copy.toString(), Needs.projectRoot().toString()));
        command.addAll(READ_BY_LINUX);
        try (Child git = Child.program(command, Map.of())) {
            assertThat(git.exitStatus()).as(git.err()).isZero();
        }
        for (String file : READ_BY_LINUX) {
            assertThat(Files.readString(copy.resolve("windows").resolve(file)))
                    .as(file)
                    .doesNotContain("\r");
        }
    }
}
