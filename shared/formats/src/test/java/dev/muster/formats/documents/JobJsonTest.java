package dev.muster.formats.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Allocation;
import dev.muster.core.Explanation;
import dev.muster.core.Penalties;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.formats.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobJsonTest {
    private static final Team TEAM = new Team(List.of("ana", "bo"), 85, 65, 1, List.of("java"), List.of());

    @Test
    void aJobIsFlatWithWholeNumbersPlain() {
        Result result = new Result(
                "t1",
                Status.DONE,
                TEAM,
                true,
                85.0,
                SolverName.EXACT,
                0.02,
                null,
                List.of(),
                List.of(),
                null,
                Report.NONE);
        assertThat(Json.text(out -> JobJson.write(out, new Job("j", result, 3L))))
                .isEqualTo("""
                {"id":"j","status":"done","taskId":"t1","team":["ana","bo"],"value":85,"cost":65,"coverage":1.0,\
                "covered":["java"],"missing":[],"optimal":true,"bound":85,"solver":"exact","poolVersion":3,"solveMs":0.02}""");
    }

    @Test
    void everyFieldSurvivesWritingAndReading() {
        Explanation explanation = new Explanation(
                List.of(new Explanation.Member("ana", List.of("a", "b"), List.of("a"), 1.5, -2)),
                List.of(
                        new Explanation.MissingSkill("c", 2, "cy", 3.0, -4.0, List.of("budget")),
                        new Explanation.MissingSkill("d", 0, null, null, null, List.of())));
        Report report =
                new Report(new Penalties(Penalties.Mode.GRID, 1, 2), 30, List.of(1.0, -0.5), "m", 0.25, "n", "cold");
        Result full = new Result(
                "t",
                Status.CANCELLED,
                TEAM,
                false,
                1e20,
                SolverName.GNN,
                1,
                "why",
                List.of(TEAM),
                List.of(TEAM, TEAM),
                explanation,
                report);
        Result bare = Result.without("u", Status.INFEASIBLE, SolverName.EXACT, "no");
        AllocationJob job =
                new AllocationJob("a", new Allocation(Status.DONE, 1.5, 2.0, false, 3, "r", List.of(full, bare)), 4L);
        byte[] written = Json.bytes(out -> JobJson.writeAllocation(out, job));
        assertThat(Json.readOwn(written, JobJson::readAllocation)).isEqualTo(job);
        assertThat(new String(written, UTF_8)).contains("\"id\":\"a.1\"");
    }

    @Test
    void aNewerServersFieldsArePassedOver() {
        byte[] job = "{\"id\":\"j\",\"later\":{\"status\":[1]},\"status\":\"queued\",\"bound\":null,\"taskId\":\"t\"}"
                .getBytes(UTF_8);
        assertThat(Json.readOwn(job, JobJson::read))
                .isEqualTo(new Job("j", Result.without("t", Status.QUEUED, SolverName.AUTO, null), null));
    }
}
