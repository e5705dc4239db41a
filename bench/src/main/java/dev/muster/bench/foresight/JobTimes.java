package dev.muster.bench.foresight;

import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.prices.Prices;
import java.util.List;

/** The mean solving time of a job without foresight and with it, on the same calendars, with no explanation. */
record JobTimes(double usualMicros, double pricedMicros) {
    private static final Matcher EXACT = Matcher.exact();

    /** Books each team that foresight chooses. The two take turns to go first, as the second finds warm caches. */
    static JobTimes of(Pool pool, Options options, Prices prices, List<Task> tasks) {
        Options[] both = {options, options.toBuilder().foresight(true).build()};
        long[] nanos = new long[2];
        Calendar calendar = Calendar.EMPTY;
        for (int at = 0; at < tasks.size(); at++) {
            Schedule schedule = Schedule.of(calendar, 0).withPrices(prices);
            for (int turn = at; turn < at + 2; turn++) {
                Problem problem = Problem.of(pool, tasks.get(at), both[turn % 2], schedule);
                long start = System.nanoTime();
                Team team = EXACT.match(problem, Control.within(options.timeLimitMs()))
                        .team();
                nanos[turn % 2] += System.nanoTime() - start;
                if (problem.options().foresight() && team != null) {
                    calendar = calendar.plus(
                            team.members(),
                            problem.demand().days(),
                            problem.demand().load());
                }
            }
        }
        return new JobTimes(nanos[0] / 1e3 / tasks.size(), nanos[1] / 1e3 / tasks.size());
    }

    double ratio() {
        return pricedMicros / usualMicros;
    }
}
