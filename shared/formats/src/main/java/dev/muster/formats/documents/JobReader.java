package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.muster.core.Allocation;
import dev.muster.core.Explanation;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The fields read so far of a job, or of an allocation or a listed team, which share its names. */
final class JobReader {
    /** They stand among the job's own, and are set aside to be read together. */
    private static final Set<String> REPORT_FIELDS = Arrays.stream(Report.class.getRecordComponents())
            .map(RecordComponent::getName)
            .collect(Collectors.toSet());

    private String id = "";
    private String taskId = "";
    private @Nullable Status status;
    private @Nullable String reason;
    private @Nullable List<String> members;
    private double value;
    private double cost;
    private double coverage;
    private List<String> covered = List.of();
    private List<String> missing = List.of();
    private List<Team.Seat> seats = List.of();
    private Map<String, Integer> openSeats = Map.of();
    private double penalty;
    private boolean unstaffed;
    private boolean optimal;
    private @Nullable Double bound;
    private SolverName solver = SolverName.AUTO;
    private @Nullable Long poolVersion;
    private @Nullable Long calendarVersion;
    private @Nullable String booking;
    private double solveMs;
    private List<Team> alternatives = List.of();
    private List<Team> frontier = List.of();
    private @Nullable Explanation explanation;
    private @Nullable TokenBuffer report;
    private List<Job> teams = List.of();

    Job read(JsonParser parser) throws IOException {
        readFields(parser);
        Result result = new Result(
                taskId,
                Values.required(parser, "status", status),
                members == null ? null : team(members),
                optimal,
                bound,
                solver,
                solveMs,
                reason,
                alternatives,
                frontier,
                explanation,
                report(),
                unstaffed);
        return new Job(id, result, poolVersion, calendarVersion, booking);
    }

    AllocationJob readAllocation(JsonParser parser) throws IOException {
        readFields(parser);
        Status given = Values.required(parser, "status", status);
        Map<Integer, String> bookings = new HashMap<>();
        for (int at = 0; at < teams.size(); at++) {
            String held = teams.get(at).booking();
            if (held != null) {
                bookings.put(at, held);
            }
        }
        List<Result> results = teams.stream().map(Job::result).toList();
        return new AllocationJob(
                id,
                new Allocation(given, value, bound, optimal, solveMs, reason, results),
                poolVersion,
                calendarVersion,
                bookings);
    }

    private static Team readTeam(JsonParser parser) throws IOException {
        JobReader parts = new JobReader();
        parts.readFields(parser);
        return parts.team(Values.required(parser, "team", parts.members));
    }

    private static Team.Seat readSeat(JsonParser parser) throws IOException {
        Values.object(parser);
        String role = null;
        String expert = null;
        for (String field; (field = Values.nextField(parser)) != null; ) {
            switch (field) {
                case "role" -> role = Values.text(parser);
                case "expert" -> expert = Values.text(parser);
                default -> parser.skipChildren();
            }
        }
        return new Team.Seat(Values.required(parser, "role", role), Values.required(parser, "expert", expert));
    }

    private Team team(List<String> ids) {
        return new Team(ids, value, cost, coverage, covered, missing, seats, openSeats, penalty);
    }

    private void readFields(JsonParser parser) throws IOException {
        Values.object(parser);
        for (String field; (field = Values.nextField(parser)) != null; ) {
            if (!parser.hasToken(JsonToken.VALUE_NULL)) {
                readField(parser, field);
            }
        }
    }

    private void readField(JsonParser parser, String field) throws IOException {
        switch (field) {
            case "id" -> id = Values.text(parser);
            case "status" -> status = Status.named(Values.text(parser));
            case "taskId" -> taskId = Values.text(parser);
            case "reason" -> reason = Values.text(parser);
            case "team" -> members = Values.list(parser, Values::text);
            case "value" -> value = Values.number(parser);
            case "cost" -> cost = Values.number(parser);
            case "coverage" -> coverage = Values.number(parser);
            case "covered" -> covered = Values.list(parser, Values::text);
            case "missing" -> missing = Values.list(parser, Values::text);
            case "seats" -> seats = Values.list(parser, JobReader::readSeat);
            case "openSeats" -> openSeats = Values.map(parser, Limits.NONE, at -> Values.count(at, 0));
            case "penalty" -> penalty = Values.number(parser);
            case "unstaffed" -> unstaffed = Values.bool(parser);
            case "optimal" -> optimal = Values.bool(parser);
            case "bound" -> bound = Values.number(parser);
            case "solver" -> solver = SolverName.named(Values.text(parser));
            case "poolVersion" -> poolVersion = Values.whole(parser);
            case "calendarVersion" -> calendarVersion = Values.whole(parser);
            case "booking" -> booking = Values.text(parser);
            case "solveMs" -> solveMs = Values.number(parser);
            case "alternatives" -> alternatives = Values.list(parser, JobReader::readTeam);
            case "frontier" -> frontier = Values.list(parser, JobReader::readTeam);
            case "explanation" -> explanation = Binding.read(parser, Explanation.class);
            case "teams" -> teams = Values.list(parser, JobJson::read);
            default -> setAsideOrSkip(parser, field);
        }
    }

    private void setAsideOrSkip(JsonParser parser, String field) throws IOException {
        if (!REPORT_FIELDS.contains(field)) {
            parser.skipChildren();
            return;
        }
        if (report == null) {
            report = new TokenBuffer(parser);
            report.writeStartObject();
        }
        report.writeFieldName(field);
        report.copyCurrentStructure(parser);
    }

    private Report report() throws IOException {
        if (report == null) {
            return Report.NONE;
        }
        report.writeEndObject();
        try (JsonParser fields = report.asParserOnFirstToken()) {
            return Binding.read(fields, Report.class);
        }
    }
}
