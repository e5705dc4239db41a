package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Any bytes, read as each kind of body, are refused or survive being written and read again. */
public final class RequestFuzzer {
    private static final Limits LIMITS = Limits.DEFAULTS;

    private RequestFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        byte[] body = Arrays.copyOfRange(input, 1, input.length);
        switch (input[0] & 7) {
            case 0 ->
                check(
                        body,
                        parser -> RequestJson.readJob(parser, LIMITS),
                        job -> out -> RequestJson.writeJob(out, job.request(), job.task()));
            case 1 ->
                check(
                        body,
                        RequestFuzzer::allocation,
                        read -> out -> RequestJson.writeTasks(out, read.getKey(), read.getValue()));
            case 2 -> check(body, parser -> PoolJson.read(parser, LIMITS), pool -> out -> PoolJson.write(out, pool));
            case 3 ->
                check(
                        body,
                        parser -> PoolJson.readPatch(parser, LIMITS),
                        patch -> out -> PoolJson.writePatch(out, patch));
            case 4 -> check(body, JobJson::read, job -> out -> JobJson.write(out, job));
            default -> check(body, JobJson::readAllocation, job -> out -> JobJson.writeAllocation(out, job));
        }
    }

    private static Map.Entry<RequestSettings, List<Task>> allocation(JsonParser parser) throws IOException {
        List<Task> tasks = new ArrayList<>();
        return Map.entry(RequestJson.readAllocation(parser, LIMITS, tasks::add), tasks);
    }

    private static <T> void check(byte[] body, Json.Decoder<T> decoder, Function<T, Json.Encoder> encoder) {
        T value;
        try {
            value = Json.read(body, LIMITS, decoder);
        } catch (BadInputException refusal) {
            return;
        }
        byte[] written = Json.bytes(encoder.apply(value));
        byte[] again = Json.bytes(encoder.apply(Json.read(written, LIMITS, decoder)));
        if (!Arrays.equals(written, again)) {
            throw new AssertionError(new String(written, UTF_8) + " came back as " + new String(again, UTF_8));
        }
    }
}
