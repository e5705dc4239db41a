package dev.muster.coordinator.bookings;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Result;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.MemberId;
import dev.muster.messaging.protocol.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The teams of work that has ended, with the tasks that they were solved for. The index keeps no tasks, which would slow
 * every job for the few that are booked later, so they are read back from the lane that the request was sent to.
 */
final class SolvedTeams {
    /** How far the clocks of two coordinators may differ: as they usually do, and then as they hardly ever do. */
    private static final long[] CLOCK_SLACKS_MS = {1000, 600_000};

    record Solved(Task task, Options options, long acceptedAt, Team team) {}

    private final Cluster cluster;
    private final JobIndex index;

    SolvedTeams(Cluster cluster, JobIndex index) {
        this.cluster = cluster;
        this.index = index;
    }

    /** One job, which is the task at this position of its run. Blocks. */
    Solved job(Run run, int position) {
        Job job = FeedLines.job(
                run.isSingle()
                        ? run.job()
                        : index.job(run, position).orElseThrow(() -> refusal(run, "has no team yet")));
        requireBookable(run, job.result().status());
        Team team = job.result().team();
        if (team == null || team.members().isEmpty()) {
            throw refusal(run, "has nobody on its team");
        }
        Request request = request(run, position);
        int first = request instanceof Request.Solve solve ? solve.first() : 0;
        return new Solved(
                request.tasks().get(position - first),
                request.ticket().options(),
                run.header().acceptedAt(),
                team);
    }

    /** Every team of an allocation that is not empty. Blocks. */
    List<Solved> allocation(Run run) {
        requireBookable(run, run.status());
        List<Result> results = Json.readOwn(index.allocation(run), JobJson::readAllocation)
                .allocation()
                .teams();
        Request request = request(run, 0);
        List<Solved> solved = new ArrayList<>();
        for (int position = 0; position < results.size(); position++) {
            Team team = results.get(position).team();
            if (team != null && !team.members().isEmpty()) {
                solved.add(new Solved(
                        request.tasks().get(position),
                        request.ticket().options(),
                        run.header().acceptedAt(),
                        team));
            }
        }
        if (solved.isEmpty()) {
            throw refusal(run, "has nobody on its teams");
        }
        return solved;
    }

    private static void requireBookable(Run run, Status status) {
        if (run.header().books()) {
            throw refusal(run, "has made its own booking; confirm that, or book its team with a task");
        }
        if (status != Status.DONE) {
            throw refusal(run, "is " + status + ", and only a team that is done can be booked");
        }
    }

    private Request request(Run run, int position) {
        JobEvent.Accepted header = run.header();
        Lane lane = switch (header.kind()) {
            case JOB -> Lane.FAST;
            case BATCH -> Lane.BULK;
            case ALLOCATION, TRAINING -> Lane.LONG;
        };
        Worker worker = header.solver().worker() == Worker.GNN ? Worker.GNN : Worker.QUBO;
        long endedAt = run.hasEnded() ? run.endedAt() : System.currentTimeMillis();
        for (long slack : CLOCK_SLACKS_MS) {
            Optional<Request> found = cluster.findRequest(
                    worker,
                    lane,
                    header.acceptedAt() - slack,
                    endedAt + slack,
                    key -> lane == Lane.BULK ? mayHold(key, run.id(), position) : key.equals(run.id()),
                    request -> request.ticket().acceptedAt() == header.acceptedAt()
                            && (!(request instanceof Request.Solve solve)
                                    || position < solve.first() + solve.tasks().size()));
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw refusal(run, "cannot be read back from Kafka; book its team with a task");
    }

    /** A chunk's key is the id of its first job. */
    private static boolean mayHold(String key, String batch, int position) {
        MemberId first = MemberId.parse(key);
        return first != null
                && first.run().equals(batch)
                && first.index() <= position
                && position - first.index() < JobIndex.MOST_TASKS_OF_CHUNK;
    }

    private static BadInputException refusal(Run run, String why) {
        return new BadInputException("not-bookable", run.header().kind() + " " + quote(run.id()) + " " + why);
    }
}
