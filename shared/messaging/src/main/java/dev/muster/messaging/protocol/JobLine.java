package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.core.BadInputException;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One job of an event, with the few numbers that totals need. Its JSON is a slice of the event's own bytes, so a job is
 * encoded once, by its worker, on the whole way to the client.
 */
public final class JobLine {
    private static final byte[] NO_BYTES = {};

    /** The bytes of {@link #writeOutline}. */
    static final int OUTLINE_BYTES = 2 * Integer.BYTES + 2 + 3 * Double.BYTES;

    /** An outline names a status by its place here. */
    private static final List<Status> FINAL = List.of(Status.DONE, Status.INFEASIBLE, Status.FAILED, Status.CANCELLED);

    private static final int OPTIMAL = 1;
    private static final int UNSTAFFED = 2;
    private static final int BOOKED = 4;

    private int index;
    private Status status = Status.QUEUED;

    private int teamSize = -1;
    private double value;
    private double coverage;
    private boolean optimal;
    private boolean unstaffed;
    private double bound = Double.NaN;

    private boolean booked;

    private @Nullable Job job;
    private byte[] source = NO_BYTES;
    private int from;
    private int to;

    private JobLine() {}

    /** The line of the task at this position in its batch, or at 0 for a single job. */
    public static JobLine of(int index, Job job) {
        JobLine line = new JobLine();
        Result result = job.result();
        line.index = index;
        line.job = job;
        line.booked = job.booking() != null;

        line.status = result.status();

        line.optimal = result.optimal();
        line.unstaffed = result.unstaffed();
        line.bound = Objects.requireNonNullElse(result.bound(), Double.NaN);

        Team team = result.team();
        if (team != null) {
            line.teamSize = team.members().size();
            line.value = team.value();
            line.coverage = team.coverage();
        }
        return line;
    }

    /** Passes over the job that the parser stands on, and makes no text of its lists. */
    static JobLine scan(JsonParser parser, byte[] source) throws IOException {
        Values.object(parser);
        JobLine line = new JobLine();
        line.source = source;
        line.from = (int) parser.currentTokenLocation().getByteOffset();
        int firstRow = parser.currentTokenLocation().getLineNr();
        if (line.from < 0) {
            throw new BadInputException("invalid-json", "a message must be in UTF-8");
        }
        Status status = null;
        for (String field; (field = Values.nextField(parser)) != null; ) {
            switch (parser.hasToken(JsonToken.VALUE_NULL) ? "" : field) {
                case "status" -> status = Status.named(Values.text(parser));
                case "solver" -> SolverName.named(Values.text(parser));
                case "team" -> line.teamSize = length(parser);
                case "value" -> line.value = Values.number(parser);
                case "coverage" -> line.coverage = Values.number(parser);
                case "optimal" -> line.optimal = Values.bool(parser);
                case "unstaffed" -> line.unstaffed = Values.bool(parser);
                case "bound" -> line.bound = Values.number(parser);
                case "solveMs" -> Values.number(parser);
                case "booking" -> line.booked = !Values.text(parser).isEmpty();
                case "calendarVersion" -> Values.whole(parser);
                default -> parser.skipChildren();
            }
        }
        line.status = Values.required(parser, "status", status);
        line.to = (int) parser.currentTokenLocation().getByteOffset() + 1;
        if (parser.currentTokenLocation().getLineNr() != firstRow) {
            line.job = line.job();
            line.source = NO_BYTES;
        }
        return line;
    }

    static JobLine readOutline(ByteBuffer in, byte[] source, int from, int to) {
        JobLine line = new JobLine();
        line.source = source;
        line.from = from;
        line.to = to;
        line.index = in.getInt();
        line.status = FINAL.get(in.get());
        int flags = in.get();
        line.optimal = (flags & OPTIMAL) != 0;
        line.unstaffed = (flags & UNSTAFFED) != 0;
        line.booked = (flags & BOOKED) != 0;
        line.teamSize = in.getInt();
        line.value = in.getDouble();
        line.coverage = in.getDouble();
        line.bound = in.getDouble();
        return line;
    }

    /** The numbers as {@link #scan} would find them: JSON has none that is not finite. */
    void writeOutline(ByteBuffer out) {
        out.putInt(index)
                .put((byte) FINAL.indexOf(status))
                .put((byte) ((optimal ? OPTIMAL : 0) | (unstaffed ? UNSTAFFED : 0) | (booked ? BOOKED : 0)))
                .putInt(teamSize)
                .putDouble(Double.isFinite(value) ? value : 0)
                .putDouble(coverage)
                .putDouble(Double.isFinite(bound) ? bound : Double.NaN);
    }

    void place(int position) {
        index = position;
    }

    void write(JsonGenerator generator) throws IOException {
        JobJson.write(generator, job());
    }

    /** The task's position in its batch; 0 for a single job. */
    public int index() {
        return index;
    }

    public Status status() {
        return status;
    }

    public boolean hasTeam() {
        return teamSize >= 0;
    }

    /** 0 with no team, as are {@link #value} and {@link #coverage}. */
    public int teamSize() {
        return Math.max(0, teamSize);
    }

    public double value() {
        return value;
    }

    public double coverage() {
        return coverage;
    }

    public boolean optimal() {
        return optimal;
    }

    public boolean unstaffed() {
        return unstaffed;
    }

    /** NaN if none is known. */
    public double bound() {
        return bound;
    }

    /** Whether the job names a booking. */
    public boolean isBooked() {
        return booked;
    }

    /** The job as clients see it, on one line with no line break, in a new array. */
    public byte[] json() {
        encode();
        return Arrays.copyOfRange(source, from, to);
    }

    /** The length of {@link #json}. */
    public int jsonLength() {
        encode();
        return to - from;
    }

    public void putJson(ByteBuffer into) {
        encode();
        into.put(source, from, to - from);
    }

    /** The whole job, which a line that was read has to parse first. */
    public Job job() {
        return job == null ? Json.readOwn(json(), JobJson::read) : job;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JobLine line && index == line.index && job().equals(line.job());
    }

    @Override
    public int hashCode() {
        return 31 * index + status.hashCode();
    }

    @Override
    public String toString() {
        return index + ": " + job();
    }

    private void encode() {
        if (source.length == 0) {
            source = Json.bytes(this::write);
            from = 0;
            to = source.length;
        }
    }

    private static int length(JsonParser parser) throws IOException {
        Values.array(parser);
        int length = 0;
        for (; Values.nextElement(parser); length++) {
            parser.skipChildren();
        }
        return length;
    }
}
