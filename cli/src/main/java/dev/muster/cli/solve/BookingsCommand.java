package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.BadInputException;
import dev.muster.core.Status;
import dev.muster.formats.columns.DateColumn;
import dev.muster.formats.output.BookingTable;
import dev.muster.formats.output.Terminal;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** Lists and changes the bookings of a pool on a server. Each subcommand prints the bookings as they then stand. */
@Command(
        name = "bookings",
        description = "Lists, exports, confirms, releases and replaces a pool's bookings on a server.",
        synopsisSubcommandLabel = "(list | confirm | release | replace)",
        usageHelpAutoWidth = true)
public final class BookingsCommand {
    private static final int PAGE = 1000;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--server", paramLabel = "URL", scope = ScopeType.INHERIT, description = "The coordinator.")
    private String url = "http://localhost:8080";

    @Option(
            names = "--api-key",
            paramLabel = "KEY",
            scope = ScopeType.INHERIT,
            description = "The server's API key. Prefer MUSTER_API_KEY, which other users cannot see.")
    private @Nullable String apiKey;

    @Option(names = "--pool", paramLabel = "NAME", scope = ScopeType.INHERIT, description = "The pool on the server.")
    private @Nullable String pool;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            description = "table, jsonl, csv (which solve --bookings reads), or spreadsheet.")
    private String format = "table";

    @Command(name = "list", description = "Lists the bookings, or with --format csv exports them.")
    void list(
            @Option(names = "--expert", paramLabel = "ID", description = "Only this expert's.") @Nullable String expert,
            @Option(names = "--status", paramLabel = "NAME", description = "Only held, confirmed, released or expired.")
                    @Nullable
                    String status,
            @Option(names = "--from", paramLabel = "DATE", description = "Only those with a day on or after this.")
                    @Nullable
                    String from,
            @Option(names = "--to", paramLabel = "DATE", description = "Only those with a day on or before this.")
                    @Nullable
                    String to) {
        Printer.Format chosen = Printer.Format.named(format);
        String path = path() + "?limit=" + PAGE + parameter("expert", expert) + parameter("status", status)
                + parameter(
                        "from",
                        from == null ? null : DateColumn.alone("--from", from).toString())
                + parameter(
                        "to", to == null ? null : DateColumn.alone("--to", to).toString());
        Server server = server();
        // By id, as a booking that is made meanwhile can push another onto the next page too.
        Map<String, JsonNode> found = new LinkedHashMap<>();
        for (int offset = 0, total = 1; offset < total; offset += PAGE) {
            JsonNode page = server.call("GET", path + "&offset=" + offset, null);
            page.path("bookings")
                    .forEach(booking -> found.put(booking.path("id").asText(), booking));
            total = page.path("total").asInt();
        }
        print(chosen, List.copyOf(found.values()));
        err().println(found.size() + (found.size() == 1 ? " booking" : " bookings"));
    }

    @Command(name = "confirm", description = "Confirms holds, in order, and stops at one that is refused.")
    void confirm(@Parameters(paramLabel = "BOOKING", arity = "1..*", description = "Their ids.") List<String> ids) {
        Server server = server();
        change(ids, path -> server.call("POST", path + "/confirm", null));
    }

    @Command(
            name = "release",
            description = "Frees the members of bookings, in order, and stops at one that is refused.")
    void release(@Parameters(paramLabel = "BOOKING", arity = "1..*", description = "Their ids.") List<String> ids) {
        Server server = server();
        change(ids, path -> server.call("DELETE", path, null));
    }

    @Command(name = "replace", description = "Replaces one member of a booking by the best who is free.")
    int replace(
            @Parameters(paramLabel = "BOOKING", description = "Its id.") String id,
            @Parameters(paramLabel = "EXPERT", description = "The member who leaves.") String expert) {
        Printer.Format chosen = Printer.Format.named(format);
        Server server = server();
        String path = path() + "/" + Server.segment(id);
        JsonNode job = server.call("POST", path + "/replace?wait=5s", generator -> {
            generator.writeStartObject();
            generator.writeStringField("expert", expert);
            generator.writeEndObject();
        });
        while (!Status.named(job.path("status").asText()).isFinal()) {
            job = server.call("GET", "/v1/jobs/" + Server.segment(job.path("id").asText()) + "?wait=5s", null);
        }
        print(chosen, List.of(server.call("GET", path, null)));
        if (Status.named(job.path("status").asText()) == Status.DONE) {
            return 0;
        }
        err().println("muster: the booking stays as it was: "
                + Terminal.safe(job.path("reason").asText(job.path("status").asText())));
        return 1;
    }

    /** Those that were changed are printed even if a later one is refused. */
    private void change(List<String> ids, Function<String, JsonNode> call) {
        Printer.Format chosen = Printer.Format.named(format);
        List<JsonNode> changed = new ArrayList<>();
        try {
            ids.forEach(id -> changed.add(call.apply(path() + "/" + Server.segment(id))));
        } finally {
            if (!changed.isEmpty()) {
                print(chosen, changed);
            }
        }
    }

    private void print(Printer.Format chosen, List<JsonNode> bookings) {
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        out.print(
                switch (chosen) {
                    case TABLE -> BookingTable.table(bookings);
                    case JSONL ->
                        bookings.stream().map(booking -> booking + "\n").collect(joining());
                    case CSV -> BookingTable.csv(bookings, false);
                    case SPREADSHEET -> BookingTable.csv(bookings, true);
                });
        if (out.checkError()) {
            throw new IllegalStateException("cannot write to standard output");
        }
    }

    private PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }

    private Server server() {
        return Server.ofFlags(url, apiKey);
    }

    private String path() {
        if (pool == null) {
            throw new BadInputException("missing-field", "missing --pool NAME");
        }
        return "/v1/pools/" + Server.segment(pool) + "/bookings";
    }

    private static String parameter(String name, @Nullable String value) {
        return value == null ? "" : "&" + name + "=" + Server.segment(value);
    }
}
