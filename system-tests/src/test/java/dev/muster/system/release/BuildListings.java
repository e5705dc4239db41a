package dev.muster.system.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.system.release.SchemaListing.Direction;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The listings that need no running server, of whichever build is on the class path. As that may be a release, this
 * class and those that it calls use nothing of Muster's but the library's API and its command line.
 */
public final class BuildListings {
    private static final ObjectMapper JSON = new ObjectMapper();

    private BuildListings() {}

    /** Takes the build's checkout, and the folder to write to. */
    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        for (Map.Entry<String, SortedSet<String>> listing : of(Path.of(args[0])).entrySet()) {
            Files.write(Path.of(args[1], listing.getKey()), listing.getValue());
        }
    }

    /** Each listing by the name of its file. */
    static Map<String, SortedSet<String>> of(Path checkout) throws IOException, ReflectiveOperationException {
        return Map.of(
                "library.txt", LibraryListing.lines(),
                "commands.txt", CommandListing.lines(),
                "http.txt", SchemaListing.ofApi(openApi()),
                "messages.txt", messages(checkout.resolve("docs/schemas")),
                "errors.txt", ErrorListing.inSources(checkout));
    }

    private static JsonNode openApi() throws IOException {
        try (InputStream document =
                BuildListings.class.getResourceAsStream("/dev/muster/coordinator/http/openapi.json")) {
            return JSON.readTree(document);
        }
    }

    private static SortedSet<String> messages(Path schemas) throws IOException {
        SortedSet<String> lines = new TreeSet<>();
        lines.addAll(message(schemas, "request", Direction.SENT));
        lines.addAll(message(schemas, "cancel", Direction.SENT));
        lines.addAll(message(schemas, "event", Direction.READ));
        lines.addAll(message(schemas, "reference", Direction.READ));
        return lines;
    }

    private static SortedSet<String> message(Path schemas, String name, Direction direction) throws IOException {
        return SchemaListing.ofMessage(
                name, JSON.readTree(schemas.resolve(name + ".schema.json").toFile()), direction);
    }
}
