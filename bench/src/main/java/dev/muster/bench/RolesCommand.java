package dev.muster.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.muster.bench.SpeedRace.Time;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.bench.data.MadeUpStaffing;
import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.StaffingModel;
import dev.muster.cli.checks.Ranges;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.worker.qubo.QuboSolvers;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "roles",
        description = {
            "Times tasks with three roles and a filter beside plain tasks with the same skills, on a large made-up pool with five attributes.",
            "Times are milliseconds of CPU for each task. The first answers of each row are checked against SCIP."
        })
final class RolesCommand implements Runnable {
    private static final int SKILLS = 2000;
    private static final int CHECKED = 3;
    private static final Options OPTIONS =
            Options.builder().solver(SolverName.EXACT).timeLimitMs(60_000).build();

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Option(names = "--experts", paramLabel = "N", description = "The size of the pool.")
    private int experts = 1_000_000;

    @Option(names = "--task-count", paramLabel = "N", description = "Tasks of each shape.")
    private int taskCount = 200;

    @Override
    public void run() {
        Ranges.within("--experts", experts, 1, 2_000_000);
        Ranges.positive("--task-count", taskCount);
        MadeUpStaffing market = new MadeUpStaffing(new MadeUpMarket(SKILLS, 0));
        Pool pool = market.pool(experts).build();
        System.gc();
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                "%d experts; %d MiB of a heap of %d MiB are in use.%n%n",
                experts,
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
                Runtime.getRuntime().maxMemory() >> 20);
        MarkdownTable table = new MarkdownTable(
                out, List.of("skills a role", "countries of 20", "answer", "tasks", "plain", "roles", "ratio"));
        Matcher matcher = QuboSolvers.matcher();
        for (int skills = 1; skills <= 2; skills++) {
            for (int countries : List.of(5, 1)) {
                // An infeasible task also looks for its conflict and for a change that helps, which is other work.
                Map<Status, List<Task>> byStatus = market.threeRoles(taskCount, skills, countries)
                        .collect(groupingBy(
                                task -> matcher.match(pool, task, OPTIONS).status(), TreeMap::new, toList()));
                for (Map.Entry<Status, List<Task>> group : byStatus.entrySet()) {
                    List<Object> labels = List.of(
                            skills, countries, group.getKey(), group.getValue().size());
                    table.row(Stream.concat(labels.stream(), race(pool, group.getValue()).stream())
                            .map(Object::toString)
                            .toList());
                }
            }
        }
    }

    /** The times of the plain tasks and of these, and their ratio. */
    private static List<Time> race(Pool pool, List<Task> tasks) {
        Time plain = new SpeedRace(pool, tasks.stream().map(RolesCommand::plain).toList(), OPTIONS).exact();
        SpeedRace race = new SpeedRace(pool, tasks, OPTIONS);
        Time roles = race.exact();
        for (int at = 0; at < Math.min(CHECKED, tasks.size()); at++) {
            race.check(
                    at,
                    GeneralSolver.SCIP,
                    new StaffingModel(pool, tasks.get(at), OPTIONS).solve(GeneralSolver.SCIP, OPTIONS.timeLimitMs()));
        }
        return List.of(plain, roles, new Time(roles.milliseconds() / plain.milliseconds(), roles.atLeast()));
    }

    private static Task plain(Task task) {
        return Task.builder(
                        task.id(),
                        task.roles().stream()
                                .flatMap(role -> role.profile().skills().stream())
                                .toList())
                .build();
    }
}
