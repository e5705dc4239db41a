package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.formats.output.JobCsv;
import io.vertx.core.buffer.Buffer;

/** The ways to write a feed to a client. */
enum FeedFormat {
    NDJSON("application/x-ndjson", "", "\n"),
    CSV("text/csv; charset=utf-8", JobCsv.HEADER, "\r\n"),
    CSV_WITH_SEATS("text/csv; charset=utf-8", JobCsv.SEATS_HEADER, "\r\n"),
    EVENTS("text/event-stream", "", ": waiting\n\n");

    private final String mediaType;
    private final String head;
    private final String heartbeat;

    FeedFormat(String mediaType, String head, String heartbeat) {
        this.mediaType = mediaType;
        this.head = head;
        this.heartbeat = heartbeat;
    }

    String mediaType() {
        return mediaType;
    }

    String head() {
        return head;
    }

    /** Only events have comments. Any other heartbeat is an empty line, which a reader must have asked for. */
    boolean hasComments() {
        return this == EVENTS;
    }

    /** What keeps a proxy from closing a quiet stream. */
    String heartbeat() {
        return heartbeat;
    }

    /** @param position that of the first line in the run's feed */
    Buffer render(Run run, int position, FeedLines lines) {
        return switch (this) {
            case NDJSON -> Buffer.buffer(lines.text());
            case CSV, CSV_WITH_SEATS -> {
                StringBuilder rows = new StringBuilder();
                lines.jobs()
                        .forEach(job ->
                                rows.append(this == CSV ? JobCsv.row(job) : JobCsv.withSeats(JobCsv.row(job), job)));
                yield Buffer.buffer(rows.toString());
            }
            case EVENTS -> events(run, position, lines);
        };
    }

    /** An event's id is the number of events so far, and so the position to resume at. */
    private static Buffer events(Run run, int position, FeedLines lines) {
        Buffer events = Buffer.buffer();
        int sent = position;
        for (byte[] job : lines.split()) {
            sent++;
            String name = run.hasEnded() && sent == run.feedLength() ? "ended" : "improved";
            events.appendString("id: " + sent + "\nevent: " + name + "\ndata: ")
                    .appendBytes(job)
                    .appendString("\n\n");
        }
        return events;
    }
}
