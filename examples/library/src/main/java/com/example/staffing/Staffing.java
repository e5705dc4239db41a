package com.example.staffing;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.worker.qubo.Allocator;
import dev.muster.worker.qubo.QuboSolvers;
import java.io.PrintStream;
import java.util.List;

/** Finds a team for one task, one with roles, and then teams for two that compete for the same people. */
public final class Staffing {
    private Staffing() {}

    public static void main(String[] args) {
        run(System.out);
    }

    static void run(PrintStream out) {
        Pool pool = Pool.of(
                Expert.of("ana", 40, "java", "kafka"),
                Expert.of("bo", 25, "sql"),
                Expert.of("chidi", 30, "java"),
                Expert.of("dara", 70, "java", "kafka", "sql"));
        Task pipeline = Task.of("pipeline", "java", "kafka", "sql");
        Options options = Options.builder().lambda(50).timeLimitMs(30_000).build();

        Matcher matcher = QuboSolvers.matcher();
        Result result = matcher.match(pool, pipeline, options);
        out.println(describe(result) + (result.optimal() ? ", proven best" : ""));

        // The paper's way: a QUBO, minimised by OR-Tools.
        Options asQubo = options.toBuilder().solver(SolverName.QUBO).build();
        out.println(describe(matcher.match(pool, pipeline, asQubo)));

        Task pair = Task.builder("pair", List.of("sql"))
                .roles(List.of(Role.of("backend", 2, Profile.of("java"))))
                .build();
        Result staffed =
                matcher.match(pool, pair, Options.builder().goal(Goal.COVERAGE).build());
        out.println(describe(staffed));

        Task reports = Task.builder("reports", List.of("sql")).budget(30.0).build();
        List<Problem> problems = List.of(Problem.of(pool, pipeline, options), Problem.of(pool, reports, options));
        Allocation allocation = Allocator.allocate(problems, Integer.MAX_VALUE, Control.within(30_000), better -> {});
        allocation.teams().forEach(each -> out.println(describe(each)));
    }

    private static String describe(Result result) {
        Team team = result.team();
        return result.taskId() + ": " + (team == null ? result.reason() : team.members() + " worth " + team.value());
    }
}
