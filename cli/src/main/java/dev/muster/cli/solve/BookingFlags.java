package dev.muster.cli.solve;

import dev.muster.core.BadInputException;
import dev.muster.formats.Durations;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where bookings come from without a server, and whether to make new ones on it. */
final class BookingFlags {
    @Option(
            names = "--hold",
            paramLabel = "TIME",
            description = "Hold each team for this long, such as 2d. Needs --server and --pool.")
    private @Nullable String hold;

    @Option(
            names = "--bookings",
            paramLabel = "FILE",
            description = "Existing bookings, with the columns team, from, to and load. Not with --server.")
    private @Nullable Path file;

    @Nullable
    Long holdMs() {
        return hold == null ? null : Durations.millis("--hold", hold);
    }

    @Nullable
    Path file() {
        return file;
    }

    void check(boolean onServer, boolean namesPool) {
        if (holdMs() != null && !(onServer && namesPool)) {
            throw new BadInputException(
                    "missing-field",
                    "--hold books people in a pool that a server keeps, so it needs --server URL and --pool NAME");
        }
        if (file != null && onServer) {
            throw new BadInputException(
                    "unsupported", "--bookings is for solving without --server; a server uses its pool's own bookings");
        }
    }
}
