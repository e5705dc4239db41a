package dev.muster.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.system.harness.Child;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrongVariablesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "MUSTER_KAFAK|k:1|unknown variable MUSTER_KAFAK; did you mean MUSTER_KAFKA?|--help",
                "MUSTER_LOG_FORMAT|xml|MUSTER_LOG_FORMAT sets --log-format|json",
                "MUSTER_PARTITIONS|''|MUSTER_PARTITIONS sets --partitions|int",
                "MUSTER_THREADS|-1|MUSTER_THREADS sets --threads|from 0 to 200"
            })
    void aWrongSettingStopsTheStartWithItsNameAndWhatIsAllowed(String name, String value, String says, String allowed) {
        List<String> args = List.of("worker-qubo", "--port", "0", "--kafka", "127.0.0.1:" + Child.freePort());
        try (Child worker = Child.start(Muster.class, List.of(), Map.of(name, value), args)) {
            assertThat(worker.exitStatus()).isEqualTo(2);
            assertThat(worker.err()).contains(says).containsIgnoringCase(allowed);
        }
    }
}
