package dev.muster.coordinator.jobs.lifecycle;

import static dev.muster.coordinator.jobs.lifecycle.Events.START;
import static dev.muster.coordinator.jobs.lifecycle.Events.TIME_LIMIT_MS;
import static dev.muster.coordinator.jobs.lifecycle.Events.accepted;
import static dev.muster.coordinator.jobs.lifecycle.Events.cancelled;
import static dev.muster.coordinator.jobs.lifecycle.Events.ended;
import static dev.muster.coordinator.jobs.lifecycle.Events.header;
import static dev.muster.coordinator.jobs.lifecycle.Events.improved;
import static dev.muster.coordinator.jobs.lifecycle.Events.line;
import static dev.muster.coordinator.jobs.lifecycle.Events.noTeam;
import static dev.muster.coordinator.jobs.lifecycle.Events.queued;
import static dev.muster.coordinator.jobs.lifecycle.Events.result;
import static dev.muster.coordinator.jobs.lifecycle.Events.team;
import static dev.muster.core.Status.CANCELLED;
import static dev.muster.core.Status.DONE;
import static dev.muster.core.Status.FAILED;
import static dev.muster.core.Status.RUNNING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Allocation;
import dev.muster.core.Goal;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LifecycleTest {
    private static final String ID = "run";

    private MemoryTaskRecords records;
    private Run run;

    @Test
    void theFirstFinalResultStands() {
        start(Kind.JOB, SolverName.AUTO, 1);
        apply(
                ended(ID, team(0, DONE, 5)),
                ended(ID, team(0, DONE, 9)),
                improved(ID, team(0, RUNNING, 11)),
                cancelled(ID));

        assertThat(run.status()).isEqualTo(DONE);
        assertThat(records.feed).extracting(JobLine::value).containsExactly(5.0);
    }

    @Test
    void theFeedHasEachBetterTeamAndACancelKeepsTheBest() {
        start(Kind.JOB, SolverName.AUTO, 1);
        apply(improved(ID, noTeam(0, RUNNING, SolverName.AUTO)));
        assertThat(run.status()).isEqualTo(RUNNING);
        for (double value : new double[] {3, 3, 2, 8, 5}) {
            apply(improved(ID, team(0, RUNNING, value)));
        }
        apply(cancelled(ID));

        assertThat(records.feed).extracting(JobLine::value).containsExactly(3.0, 8.0, 8.0);
        assertThat(job().status()).isEqualTo(CANCELLED);
        assertThat(job().team().members()).containsExactly("worth 8");
    }

    @Test
    void aSecondWorkerCannotEndAJobOnAWorseTeamThanAClientHasSeen() {
        start(Kind.JOB, SolverName.AUTO, 1);
        apply(improved(ID, team(0, RUNNING, 8)), ended(ID, team(0, DONE, 5)));

        assertThat(job().status()).isEqualTo(DONE);
        assertThat(job().team().value()).isEqualTo(8);
    }

    @Test
    void whatPricesChoseStandsThoughAnEarlierTeamHadMoreValue() {
        Team spared = result(0, DONE, 5, false, null, SolverName.EXACT).team();
        Report priced = Report.NONE.withModel("prices", null);
        Result chosen = new Result(
                "t0", DONE, spared, false, 8.0, SolverName.EXACT, 0, null, List.of(), List.of(), null, priced);

        start(Kind.JOB, SolverName.AUTO, 1);
        apply(improved(ID, team(0, RUNNING, 8)), ended(ID, line(0, chosen)));
        assertThat(job()).isEqualTo(chosen);

        start(Kind.ALLOCATION, SolverName.AUTO, 1);
        apply(
                allocated(8),
                new JobEvent.Allocated(ID, null, 7, new Allocation(DONE, 5, 8.0, false, 1, null, List.of(chosen))));
        assertThat(records.allocation().allocation().teams()).containsExactly(chosen);
    }

    @Test
    void onlyTheBodyThatClaimedAnIdCanCompleteOrAnswerIt() {
        records = new MemoryTaskRecords();
        run = new Run(header(ID, Kind.JOB, SolverName.AUTO, 1, START, "first", false));
        apply(
                header(ID, Kind.JOB, SolverName.AUTO, 1, START, "second", true),
                new JobEvent.Ended(ID, "second", List.of(team(0, DONE, 1))));
        assertThat(run.isAccepted()).isFalse();
        assertThat(run.hasEnded()).isFalse();

        apply(
                new JobEvent.Ended(ID, "first", List.of(team(0, DONE, 2))),
                header(ID, Kind.JOB, SolverName.AUTO, 1, START, "first", true));
        assertThat(run.isAccepted()).isTrue();
        assertThat(job().team().value()).isEqualTo(2);
    }

    @Test
    void resultsForNoTaskOrWithNoFinalStatusAreIgnored() {
        start(Kind.BATCH, SolverName.AUTO, 2);
        apply(ended(ID, team(2, DONE, 1), team(-1, DONE, 1), team(0, RUNNING, 1)));

        assertThat(records.feed).isEmpty();
    }

    @Test
    void aProofEndsARaceAtOnce() {
        start(Kind.JOB, SolverName.PORTFOLIO, 1);
        apply(
                improved(ID, team(0, RUNNING, 4)),
                raced(Worker.QUBO, line(0, result(0, DONE, 6, true, 6.0, SolverName.EXACT))));

        assertThat(run.status()).isEqualTo(DONE);
        assertThat(job().optimal()).isTrue();
    }

    @Test
    void aRaceWithNoProofTakesTheBestTeamUnderTheOtherRacersBound() {
        start(Kind.JOB, SolverName.PORTFOLIO, 1);
        apply(raced(Worker.GNN, line(0, result(0, DONE, 7, false, null, SolverName.GNN))));
        apply(raced(Worker.GNN, line(0, result(0, DONE, 7, false, null, SolverName.GNN))));
        assertThat(job().status()).isEqualTo(RUNNING);
        assertThat(records.raceEnds).containsExactly(START + TIME_LIMIT_MS + Lifecycle.RACE_GRACE_MS);

        apply(raced(Worker.QUBO, line(0, result(0, DONE, 6, false, 9.0, SolverName.EXACT))));
        assertThat(job()).isEqualTo(result(0, DONE, 7, false, 9.0, SolverName.GNN));
    }

    @Test
    void aGnnWorkersRefusalNeitherStartsNorSpoilsARace() {
        start(Kind.JOB, SolverName.PORTFOLIO, 1);
        apply(raced(Worker.GNN, noTeam(0, FAILED, SolverName.GNN)));
        assertThat(records.raceEnds).isEmpty();
        assertThat(job().reason()).isNull();

        apply(raced(Worker.QUBO, team(0, DONE, 3)));
        assertThat(job().status()).isEqualTo(DONE);
    }

    @Test
    void aRaceFailsWithAReasonWhenNeitherRacerHasATeam() {
        start(Kind.JOB, SolverName.PORTFOLIO, 1);
        apply(
                raced(Worker.QUBO, noTeam(0, FAILED, SolverName.EXACT)),
                raced(Worker.GNN, noTeam(0, FAILED, SolverName.GNN)));

        assertThat(job().status()).isEqualTo(FAILED);
        assertThat(job().reason()).isEqualTo("broken");
    }

    @Test
    void aCancelledAllocationKeepsItsBestTeams() {
        start(Kind.ALLOCATION, SolverName.AUTO, 1);
        apply(allocated(9), allocated(4), cancelled(ID), allocated(12));

        assertThat(run.status()).isEqualTo(CANCELLED);
        assertThat(records.allocation().allocation().value()).isEqualTo(9);
        assertThat(records.feed).extracting(JobLine::status).containsExactly(CANCELLED);
    }

    @Test
    void everyTaskGetsOneResultWhateverTheOrderAndRepeatsOfEvents() {
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            int count = 1 + random.nextInt(6);
            boolean race = random.nextBoolean();
            start(Kind.BATCH, race ? SolverName.PORTFOLIO : SolverName.AUTO, count);
            apply(queued(ID, 0, count));
            Map<Integer, Double> shown = new HashMap<>();
            for (JobEvent event : shuffledWithRepeats(random, count, race)) {
                apply(event);
                run = Binary.unpack(Binary.pack(run::write), Run::read);
                records.progress.forEach((index, progress) -> {
                    double value = JobLine.of(index, progress.best()).value();
                    assertThat(value).isGreaterThanOrEqualTo(shown.getOrDefault(index, 0.0));
                    shown.put(index, value);
                });
                assertThat(Arrays.stream(Status.values()).mapToInt(run::count).sum())
                        .isEqualTo(count);
            }

            assertThat(run.hasEnded()).as("seed %d", seed).isTrue();
            assertThat(records.progress).isEmpty();
            assertThat(records.feed).hasSize(count).extracting(JobLine::index).doesNotHaveDuplicates();
            assertThat(records.feed).as("seed %d", seed).allSatisfy(result -> {
                assertThat(result.status().isFinal()).isTrue();
                assertThat(result.job().result().taskId()).isEqualTo("t" + result.index());
                assertThat(result.value()).isGreaterThanOrEqualTo(shown.getOrDefault(result.index(), 0.0));
            });
            assertThat(run.totals().value())
                    .isEqualTo(records.feed.stream().mapToDouble(JobLine::value).sum());
        }
    }

    private static List<JobEvent> shuffledWithRepeats(Random random, int count, boolean race) {
        List<JobEvent> events = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            events.add(improved(ID, noTeam(index, RUNNING, SolverName.AUTO)));
            events.add(improved(ID, team(index, RUNNING, 1 + random.nextInt(9))));
            for (Worker worker : List.of(Worker.QUBO, Worker.GNN)) {
                JobLine last = random.nextInt(4) == 0
                        ? noTeam(index, FAILED, SolverName.EXACT)
                        : team(index, DONE, 1 + random.nextInt(9));
                events.add(race ? raced(worker, last) : ended(ID, last));
            }
        }
        if (random.nextBoolean()) {
            events.add(cancelled(ID));
        }
        List.copyOf(events).stream().filter(event -> random.nextBoolean()).forEach(events::add);
        Collections.shuffle(events, random);
        return events;
    }

    @Test
    void underTheGoalOfCoverageTheCheaperOfTwoEqualTeamsOrAllocationsIsTheBetter() {
        records = new MemoryTaskRecords();
        run = new Run(header(ID, Kind.JOB, SolverName.AUTO, 1, START, null, true, Goal.COVERAGE));
        for (double cost : new double[] {900, 700, 800}) {
            apply(improved(ID, Events.line(0, costing(cost))));
        }
        apply(ended(ID, Events.line(0, costing(750).withStatus(DONE, null))));
        assertThat(records.feed)
                .extracting(line -> line.job().result().team().cost())
                .containsExactly(900.0, 700.0, 700.0);

        records = new MemoryTaskRecords();
        run = new Run(header(ID, Kind.ALLOCATION, SolverName.AUTO, 1, START, null, true, Goal.COVERAGE));
        for (double cost : new double[] {900, 700, 800}) {
            apply(new JobEvent.Allocated(
                    ID, null, 7, new Allocation(RUNNING, 2, null, false, 1, null, List.of(costing(cost)))));
        }
        assertThat(records.allocation().allocation().teams().get(0).team().cost())
                .isEqualTo(700);
    }

    private static Result costing(double cost) {
        Team team = new Team(List.of("at " + cost), 2, cost, 1, List.of("java"), List.of());
        return new Result(
                "t0", RUNNING, team, false, null, SolverName.EXACT, 0, null, List.of(), List.of(), null, Report.NONE);
    }

    private void start(Kind kind, SolverName solver, int count) {
        records = new MemoryTaskRecords();
        run = new Run(
                solver == SolverName.AUTO
                        ? accepted(ID, kind, count)
                        : header(ID, kind, solver, count, START, null, true));
    }

    private void apply(JobEvent... events) {
        for (JobEvent event : events) {
            Lifecycle.apply(run, event, START, records);
        }
    }

    private Result job() {
        return FeedLines.job(run.job()).result();
    }

    private static JobEvent raced(Worker racer, JobLine line) {
        return new JobEvent.Raced(ID, null, racer, List.of(line));
    }

    private static JobEvent allocated(double value) {
        List<Result> teams = List.of(result(0, RUNNING, value, false, null, SolverName.EXACT));
        return new JobEvent.Allocated(ID, null, 7, new Allocation(RUNNING, value, 20.0, false, 1, null, teams));
    }
}
