package dev.muster.formats.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.muster.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the fuzzers' seeds, among which are the inputs that once broke a parser. */
class FuzzSeedsTest {
    static List<Path> seeds() throws IOException {
        try (Stream<Path> files = Files.walk(Needs.projectRoot().resolve("shared/formats/src/test/resources/fuzz"))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void isReadOrRefused(Path seed) throws Exception {
        var target = Class.forName(
                        getClass().getPackageName() + "." + seed.getParent().getFileName())
                .getMethod("fuzzerTestOneInput", byte[].class);
        byte[] input = Files.readAllBytes(seed);
        assertThatCode(() -> target.invoke(null, (Object) input)).doesNotThrowAnyException();
    }
}
