package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to read text as a file and to look at what came of it. */
final class Samples {
    private Samples() {}

    static Source file(String text) {
        return Source.of("f", text.getBytes(UTF_8));
    }

    /** @param options names and values in turn */
    static Importer importer(String... options) {
        Map<String, String> named = new HashMap<>();
        for (int at = 0; at < options.length; at += 2) {
            named.put(options[at], options[at + 1]);
        }
        return new Importer(ReadOptions.of(named), Limits.DEFAULTS, reading -> {});
    }

    static List<Expert> experts(Source source, String... options) {
        return importer(options).pool(PoolFiles.of(source)).experts().toList();
    }

    static List<Expert> experts(String text, String... options) {
        return experts(file(text), options);
    }

    static List<Task> tasks(String text, String... options) {
        return importer(options).tasks(file(text));
    }

    static BadInputException refusal(ThrowingCallable reading) {
        BadInputException refusal = catchThrowableOfType(BadInputException.class, reading);
        assertThat(refusal).as("a refusal").isNotNull();
        return refusal;
    }
}
