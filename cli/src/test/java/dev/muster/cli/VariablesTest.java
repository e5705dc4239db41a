package dev.muster.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class VariablesTest {
    private static final CommandLine MUSTER = Muster.commandLine();

    @Test
    void aTypedOptionIsNotBlamedOnItsVariable() {
        CommandLine muster = Muster.commandLine();
        muster.parseArgs("coordinator", "--port=1");
        Variables variables = new Variables(Map.of("MUSTER_PORT", "2", "MUSTER_KAFKA", "k", "MUSTER_HOST", "h"));

        assertThat(variables.withOrigins(
                        new Exception("--port, --kafka-config, --host"),
                        muster.getSubcommands().get("coordinator")))
                .isEqualTo("--port, --kafka-config, --host (MUSTER_HOST sets --host)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"up", "broker", "coordinator", "worker-qubo", "worker-gnn"})
    void everyOptionOfAServerHasAVariableThatNoOtherServerTakesForAMistake(String server) {
        Map<String, String> environment = MUSTER.getSubcommands().get(server).getCommandSpec().options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp())
                .map(option -> "MUSTER_" + option.longestName().substring(2).replace('-', '_'))
                .collect(Collectors.toMap(name -> name.toUpperCase(Locale.ROOT), name -> "1"));

        assertThat(warnings(environment, server)).isEmpty();
        MUSTER.getSubcommands().keySet().forEach(other -> warnings(environment, other));
    }

    @Test
    void onlyServersMindTheVariablesThatTheyDoNotRead() {
        assertThat(warnings(Map.of("MUSTER_DEVICE", "gpu", "MUSTER_DEBUG", "", "PORT", "1"), "broker"))
                .isEqualToIgnoringNewLines("muster: broker ignores MUSTER_DEVICE");
        assertThatThrownBy(() -> warnings(Map.of("MUSTER_API_KEYS", "secret"), "coordinator"))
                .hasMessageContaining("MUSTER_API_KEY?")
                .hasMessageNotContaining("secret");
        assertThat(warnings(Map.of("MUSTER_PORT", "1"), "qubo")).isEmpty();
    }

    @Test
    void everyCommandIsLoadedUnderItsOwnName() {
        assertThat(MUSTER.getSubcommands().keySet())
                .map(Subcommand::named)
                .containsExactlyElementsOf(EnumSet.complementOf(EnumSet.of(Subcommand.BENCH)));
    }

    private static String warnings(Map<String, String> environment, String command) {
        StringWriter err = new StringWriter();
        new Variables(environment).check(MUSTER.getSubcommands().get(command).setErr(new PrintWriter(err)));
        return err.toString();
    }
}
