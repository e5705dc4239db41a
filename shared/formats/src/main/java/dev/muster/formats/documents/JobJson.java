package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Allocation;
import dev.muster.core.Explanation;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.Team;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Jobs and allocations as JSON. A field with nothing to say is left out, so a job with no team has no {@code team}.
 *
 * <p>Reading passes over unknown fields, so that an older client can read a newer server.
 */
public final class JobJson {
    private JobJson() {}

    public static void write(JsonGenerator generator, Job job) throws IOException {
        generator.writeStartObject();
        writeFields(generator, job);
        generator.writeEndObject();
    }

    /** Writes the job into an open object, for a caller that adds fields of its own. */
    public static void writeFields(JsonGenerator generator, Job job) throws IOException {
        generator.writeStringField("id", job.id());
        writeResultFields(generator, job.result(), job.poolVersion());
        Values.writeNumber(generator, "calendarVersion", job.calendarVersion());
        Values.writeText(generator, "booking", job.booking());
    }

    /** Writes a job that has no id, as it is stored nowhere. */
    public static void writePreview(
            JsonGenerator generator, Result result, long poolVersion, @Nullable Long calendarVersion)
            throws IOException {
        generator.writeStartObject();
        writeResultFields(generator, result, poolVersion);
        Values.writeNumber(generator, "calendarVersion", calendarVersion);
        generator.writeEndObject();
    }

    public static void writeAllocation(JsonGenerator generator, AllocationJob job) throws IOException {
        Allocation allocation = job.allocation();
        generator.writeStartObject();
        generator.writeStringField("id", job.id());
        generator.writeStringField("status", allocation.status().toString());
        Values.writeText(generator, "reason", allocation.reason());
        Values.writeNumber(generator, "value", allocation.value());
        Values.writeNumber(generator, "bound", allocation.bound());
        generator.writeBooleanField("optimal", allocation.optimal());
        Values.writeNumber(generator, "poolVersion", job.poolVersion());
        Values.writeNumber(generator, "calendarVersion", job.calendarVersion());
        Values.writeNumber(generator, "solveMs", allocation.solveMs());
        generator.writeArrayFieldStart("teams");
        for (Iterator<Job> teams = job.teams().iterator(); teams.hasNext(); ) {
            write(generator, teams.next());
        }
        generator.writeEndArray();
        generator.writeEndObject();
    }

    /** Reads a job. One that was written without an id gets the empty one. */
    public static Job read(JsonParser parser) throws IOException {
        return new JobReader().read(parser);
    }

    public static Result readResult(JsonParser parser) throws IOException {
        return read(parser).result();
    }

    public static AllocationJob readAllocation(JsonParser parser) throws IOException {
        return new JobReader().readAllocation(parser);
    }

    private static void writeResultFields(JsonGenerator generator, Result result, @Nullable Long poolVersion)
            throws IOException {
        generator.writeStringField("status", result.status().toString());
        generator.writeStringField("taskId", result.taskId());
        Values.writeText(generator, "reason", result.reason());
        Team team = result.team();
        if (team != null) {
            writeTeamFields(generator, team);
        }
        if (result.unstaffed()) {
            generator.writeBooleanField("unstaffed", true);
        }
        generator.writeBooleanField("optimal", result.optimal());
        Values.writeNumber(generator, "bound", result.bound());
        generator.writeStringField("solver", result.solver().toString());
        Values.writeNumber(generator, "poolVersion", poolVersion);
        Values.writeNumber(generator, "solveMs", result.solveMs());
        writeTeams(generator, "alternatives", result.alternatives());
        writeTeams(generator, "frontier", result.frontier());
        Explanation explanation = result.explanation();
        if (explanation != null) {
            generator.writeFieldName("explanation");
            Binding.write(generator, explanation);
        }
        if (!result.report().equals(Report.NONE)) {
            Binding.writeFields(generator, result.report());
        }
    }

    private static void writeTeamFields(JsonGenerator generator, Team team) throws IOException {
        Values.writeTexts(generator, "team", team.members());
        Values.writeNumber(generator, "value", team.value());
        Values.writeNumber(generator, "cost", team.cost());
        generator.writeNumberField("coverage", team.coverage());
        Values.writeTexts(generator, "covered", team.covered());
        Values.writeTexts(generator, "missing", team.missing());
        if (!team.seats().isEmpty() || !team.openSeats().isEmpty()) {
            writeSeats(generator, team.seats());
            generator.writeFieldName("openSeats");
            Values.writeNumbers(generator, team.openSeats());
        }
        if (team.penalty() != 0) {
            Values.writeNumber(generator, "penalty", team.penalty());
        }
    }

    /** Writes the field {@code seats} into an open object. */
    public static void writeSeats(JsonGenerator generator, List<Team.Seat> seats) throws IOException {
        generator.writeArrayFieldStart("seats");
        for (Team.Seat seat : seats) {
            generator.writeStartObject();
            generator.writeStringField("role", seat.role());
            generator.writeStringField("expert", seat.expert());
            generator.writeEndObject();
        }
        generator.writeEndArray();
    }

    private static void writeTeams(JsonGenerator generator, String field, List<Team> teams) throws IOException {
        if (!teams.isEmpty()) {
            generator.writeArrayFieldStart(field);
            for (Team team : teams) {
                generator.writeStartObject();
                writeTeamFields(generator, team);
                generator.writeEndObject();
            }
            generator.writeEndArray();
        }
    }
}
