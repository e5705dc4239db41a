package dev.muster.bench.scale;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.bench.data.MadeUpBookings;
import dev.muster.bench.timing.Rounds;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** 64 callers who all hold a team for the same skills and days, beside as many who send plain jobs. */
final class HoldTrial {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<String> SKILLS = List.of("java", "sql", "figma");
    private static final Task WANTED =
            Task.builder("t", SKILLS).required(SKILLS).build();
    private static final int WARM_UPS = 2;

    private final Processes processes;
    private final Pool pool;
    /** As the tasks are alike and no two teams cost the same, these are the right answers in whatever order they come. */
    private final Set<List<String>> bestInTurn = new HashSet<>();

    private final int jobs;
    private int rounds;

    private HoldTrial(Processes processes, int about) {
        this.processes = processes;
        pool = pool(2 * about);
        Pool free = pool;
        for (Team team;
                (team = Matcher.exact().match(free, WANTED, Options.DEFAULTS).team()) != null; ) {
            bestInTurn.add(team.members());
            free = free.patched(new Patch(List.of(), team.members(), List.of(), List.of()));
            free = free.unfoldedChanges() > 200 ? free.folded() : free;
        }
        jobs = bestInTurn.size() * 10 / 9;
    }

    /** @param otherBuild the class path of a build whose plain jobs are measured too */
    static void run(
            Processes processes,
            Figures figures,
            Pool plainPool,
            List<Task> models,
            int jobs,
            @Nullable String otherBuild)
            throws Exception {
        HoldTrial trial = new HoldTrial(processes, jobs);
        Client coordinator = start(processes, Processes.THIS_BUILD, "holds");
        Workload plain = new Workload(processes, coordinator, "plain", plainPool, models);
        Workload other = otherBuild == null
                ? null
                : new Workload(processes, start(processes, otherBuild, "other"), "plain", plainPool, models);
        plain.upload();
        if (other != null) {
            other.upload();
        }
        List<Rounds.Measure> measures = new ArrayList<>(
                List.of(() -> new double[] {trial.holds(coordinator)}, () -> new double[] {trial.plain(plain)}));
        if (other != null) {
            measures.add(() -> new double[] {trial.plain(other)});
        }
        double[][] rates = Rounds.medians(WARM_UPS, measures);
        figures.add(trial.jobs + " jobs with holdMs, 64 callers", rates[0][0], "jobs/s");
        figures.add("teams held, each the best at its turn", trial.bestInTurn.size(), "teams");
        figures.add("plain jobs, 64 callers", rates[1][0], "jobs/s");
        figures.ratio("holds / plain jobs", rates[0][0], rates[1][0]);
        if (other != null) {
            figures.add("plain jobs of the other build", rates[2][0], "jobs/s");
            figures.ratio("holds / those", rates[0][0], rates[2][0]);
        }
    }

    private static Client start(Processes processes, String classPath, String topics)
            throws IOException, InterruptedException {
        Client coordinator = processes.coordinator(classPath, topics, "512m");
        processes.worker(classPath, topics, "1g", 0).awaitReady();
        return coordinator.awaitReady();
    }

    private double plain(Workload workload) throws Exception {
        return workload.checked(jobs, call -> Load.flatOut(jobs, call));
    }

    private double holds(Client coordinator) throws Exception {
        // An upload ends with a task that repeats no model, so these must leave room for one.
        List<Task> models = SKILLS.stream().map(skill -> Task.of(skill, skill)).toList();
        Workload workload = new Workload(processes, coordinator, "held-" + ++rounds, pool, models);
        workload.upload();
        Task dated = WANTED.toBuilder()
                .from(MadeUpBookings.FIRST_DAY)
                .to(MadeUpBookings.FIRST_DAY.plusDays(13))
                .build();
        byte[] body =
                JSON.writeValueAsBytes(((ObjectNode) JSON.readTree(workload.jobBody(dated))).put("holdMs", 3_600_000));
        byte[][] answers = new byte[jobs][];
        double rate = Load.flatOut(jobs, number -> answers[number] = coordinator.post("/v1/jobs?wait=120s", body));
        check(answers);
        return rate;
    }

    private void check(byte[][] answers) throws IOException {
        Set<List<String>> open = new HashSet<>(bestInTurn);
        for (byte[] answer : answers) {
            JsonNode job = JSON.readTree(answer);
            boolean right = job.has("booking")
                    ? job.path("optimal").asBoolean()
                            && open.remove(job.path("team")
                                    .valueStream()
                                    .map(JsonNode::asText)
                                    .toList())
                    : job.path("status").asText().equals("infeasible");
            if (!right) {
                throw new IllegalStateException("a hold was not the best team at its turn: " + job);
            }
        }
        if (!open.isEmpty()) {
            throw new IllegalStateException(open.size() + " teams were free, and nobody got them");
        }
    }

    /** Each expert has one or two of the skills, and a fee that nobody else has. */
    private static Pool pool(int experts) {
        SplittableRandom random = new SplittableRandom(0);
        PoolBuilder pool = Pool.builder();
        for (int number = 0; number < experts; number++) {
            String[] skills =
                    random.ints(2, 0, SKILLS.size()).mapToObj(SKILLS::get).toArray(String[]::new);
            pool.add(Expert.of("e" + number, random.nextDouble(5, 45), skills));
        }
        return pool.build();
    }
}
