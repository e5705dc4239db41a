package dev.muster.bench.paper;

import dev.muster.bench.paper.Trial.Outcome;
import dev.muster.core.Options;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.output.JobCsv;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;

/** The report's numbers, for a spreadsheet or a notebook. */
final class CsvReport {
    private static final String TRIAL_COLUMNS = "set,objective,experiment,solver,";

    private CsvReport() {}

    /** A row for each solver and task. */
    static String tasks(Findings findings) {
        StringBuilder csv =
                new StringBuilder(TRIAL_COLUMNS + "taskId,status,value,optimum,ratio,coverage,teamSize,solveMs\n");
        for (Trial trial : findings.trials()) {
            for (Outcome outcome : trial.outcomes()) {
                csv.append(String.join(
                                ",",
                                names(trial),
                                JobCsv.text(outcome.result().taskId()),
                                outcome.result().status().toString(),
                                Amounts.text(outcome.value()),
                                Amounts.text(outcome.optimum()),
                                rounded(
                                        outcome.ratio(),
                                        outcome.coverage(),
                                        outcome.size(),
                                        outcome.result().solveMs())))
                        .append('\n');
            }
        }
        return csv.toString();
    }

    /** A row of means for each solver, set and objective. */
    static String summary(Findings findings, Options options) {
        StringBuilder csv = new StringBuilder(TRIAL_COLUMNS
                + "tasks,ratio,optimalShare,coverage,teamSize,solveMs,seconds,paperCoverage,paperTeamSize\n");
        for (Trial trial : findings.trials()) {
            Optional<Published.Figures> paper = Published.of(trial, options);
            csv.append(String.join(
                            ",",
                            names(trial),
                            rounded(
                                    trial.outcomes().size(),
                                    trial.ratio(),
                                    trial.optimalShare(),
                                    trial.mean(Outcome::coverage),
                                    trial.mean(Outcome::size),
                                    trial.meanMs(),
                                    trial.seconds()),
                            paper.map(Published.Figures::coverage).orElse(""),
                            paper.map(Published.Figures::size).orElse("")))
                    .append('\n');
        }
        return csv.toString();
    }

    private static String names(Trial trial) {
        return String.join(
                ",",
                JobCsv.text(trial.set()),
                trial.objective().toString(),
                trial.transfer() ? "transfer" : "direct",
                trial.solver());
    }

    private static String rounded(double... numbers) {
        return Arrays.stream(numbers)
                .mapToObj(number -> Amounts.text(Math.rint(number * 1e6) / 1e6))
                .collect(Collectors.joining(","));
    }
}
