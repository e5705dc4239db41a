package dev.muster.system.release;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.muster.system.harness.Api;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A request, and what a release answered.
 *
 * @param headers name, value, and so on
 * @param answer the body, or the part of it that must stay; for a stream or a table, a list of its lines
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record RecordedCall(String method, String path, List<String> headers, String body, int status, JsonNode answer) {
    RecordedCall {
        headers = headers == null ? List.of() : headers;
        body = body == null ? "" : body;
    }

    static RecordedCall get(Api api, String path) {
        return send(api, "GET", path, "");
    }

    static RecordedCall send(Api api, String method, String path, String body, String... headers) {
        Api.Reply reply = api.send(method, path, body, headers);
        return new RecordedCall(method, path, List.of(headers), body, reply.status(), read(reply));
    }

    /** Drops every other field of the answer, at any depth. */
    RecordedCall keeping(Set<String> fields) {
        JsonNode kept = answer.deepCopy();
        keep(kept, fields);
        return new RecordedCall(method, path, headers, body, status, kept);
    }

    /** Sends the request again, and tells how the answer differs. It may have gained fields and columns. */
    List<String> breaks(Api api) {
        RecordedCall again = send(api, method, path, body, headers.toArray(String[]::new));
        String request = method + " " + path + " " + body;
        return again.status == status
                ? differences(request + " at ", answer, again.answer)
                : List.of(
                        request + " gave " + status + " " + answer + ", and now " + again.status + " " + again.answer);
    }

    static List<String> differences(String where, JsonNode old, JsonNode now) {
        List<String> found = new ArrayList<>();
        if (old.isObject() && now.isObject()) {
            old.forEachEntry((field, value) -> found.addAll(differences(where + "/" + field, value, now.path(field))));
        } else if (old.isArray() && now.isArray() && old.size() == now.size()) {
            for (int at = 0; at < old.size(); at++) {
                found.addAll(differences(where + "/" + at, old.get(at), now.get(at)));
            }
        } else if (!isSame(old, now)) {
            found.add(where + " was " + old + ", and is " + (now.isMissingNode() ? "gone" : now));
        }
        return found;
    }

    private static boolean isSame(JsonNode old, JsonNode now) {
        return old.equals(now) || (old.isNumber() && now.isNumber() && old.doubleValue() == now.doubleValue());
    }

    private static JsonNode read(Api.Reply reply) {
        String type = reply.headers().firstValue("Content-Type").orElse("");
        ArrayNode lines = JsonNodeFactory.instance.arrayNode();
        if (type.startsWith("application/x-ndjson")) {
            return lines.addAll(reply.lines());
        }
        if (type.startsWith("text/event-stream")) {
            reply.body()
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith(":"))
                    .forEach(line -> {
                        if (line.startsWith("data:")) {
                            lines.add(Api.parse(line.substring("data:".length())));
                        } else {
                            lines.add(line);
                        }
                    });
            return lines;
        }
        if (type.startsWith("text/csv")) {
            // Cells go by their position, so a column may be added only at the end.
            reply.body().lines().forEach(line -> {
                var row = lines.addObject();
                for (String cell : line.split(",", -1)) {
                    row.put(String.valueOf(row.size()), cell);
                }
            });
            return lines;
        }
        return reply.json();
    }

    private static void keep(JsonNode node, Set<String> fields) {
        if (node.isObject()) {
            node.properties().removeIf(field -> !fields.contains(field.getKey()));
        }
        node.forEach(below -> keep(below, fields));
    }
}
