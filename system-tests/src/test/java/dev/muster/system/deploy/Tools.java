package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Child;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the operator's programs on the checkout's files. */
final class Tools {
    private static final YAMLMapper YAML = new YAMLMapper();

    private Tools() {}

    static Path file(String path) {
        return Needs.projectRoot().resolve(path);
    }

    static String read(String path) {
        try {
            return Files.readString(file(path));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Child start(Map<String, String> environment, Object... command) {
        return Child.program(Stream.of(command).map(String::valueOf).toList(), environment);
    }

    /** The output of a program that must succeed. */
    static String run(Map<String, String> environment, Object... command) {
        try (Child program = start(environment, command)) {
            assertThat(program.exitStatus())
                    .as(() -> List.of(command) + " says:\n" + program.out() + program.err())
                    .isZero();
            return program.out();
        }
    }

    static List<JsonNode> documents(String yaml) {
        try (MappingIterator<JsonNode> documents =
                YAML.readerFor(JsonNode.class).readValues(yaml)) {
            return documents.readAll();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
