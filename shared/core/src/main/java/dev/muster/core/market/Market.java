package dev.muster.core.market;

import dev.muster.core.Answer;
import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Scorer;
import dev.muster.core.proof.ExactSolver;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A pool and the options of its jobs, on which the exact search chooses teams at given prices. */
public final class Market {
    private static final ExactSolver SOLVER = new ExactSolver();
    /** One hard task must not use up the time of thousands. It gets the best team that is found in this time. */
    private static final long MOST_MS_FOR_A_TASK = 250;

    private static final int[] NOBODY = {};

    /**
     * A team, which is empty if the task cannot be staffed.
     *
     * @param surplus its value less its members' prices
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Choice(int[] team, double value, double surplus) {
        static final Choice NONE = new Choice(NOBODY, 0, 0);
    }

    private final Pool pool;
    private final Options options;
    private final boolean heedsPreferences;
    private final Schedule unbooked = Schedule.none();

    public Market(Pool pool, Options options) {
        this(pool, options, true);
    }

    private Market(Pool pool, Options options, boolean heedsPreferences) {
        this.pool = pool;
        this.heedsPreferences = heedsPreferences;
        this.options = options.toBuilder().foresight(false).build();
    }

    public Pool pool() {
        return pool;
    }

    public Options options() {
        return options;
    }

    /** The market in which a task gives up value, of either goal, wherever that saves more in prices. */
    Market relaxed() {
        if (options.goal() == Goal.VALUE) {
            return this;
        }
        int most = options.objective() == Objective.MAX_K_COVER ? options.k() : Integer.MAX_VALUE;
        // Value is then weight alone. A preference's penalty is a cost, and would be taken off it.
        Options weightAlone = Options.builder()
                .objective(Objective.MAX_K_COVER)
                .k(most)
                .lambda(1)
                .build();
        return new Market(pool, weightAlone, false);
    }

    /** The market of about this share of the experts, drawn at random. */
    public Market sample(double share, SplittableRandom random) {
        PoolBuilder builder = Pool.builder().vocabulary(pool.vocabulary());
        Set<String> kept = new HashSet<>();
        pool.indices().filter(unused -> random.nextDouble() < share).forEach(expert -> {
            builder.add(pool.expert(expert));
            kept.add(pool.id(expert));
        });
        pool.edges()
                .filter(edge -> kept.contains(edge.a()) && kept.contains(edge.b()))
                .forEach(builder::add);
        Optional.ofNullable(pool.defaultPairCost()).ifPresent(builder::defaultPairCost);
        Optional.ofNullable(pool.jaccardScale()).ifPresent(builder::jaccardScale);
        return new Market(builder.build(), options);
    }

    /** Null if the task names an attribute or an expert that this pool lacks, as a sample may. */
    @Nullable
    Problem problem(Task task, Prices prices) {
        Task heeded = heedsPreferences || task.prefer().isEmpty()
                ? task
                : task.toBuilder().prefer(List.of()).build();
        Problem problem;
        try {
            problem = Problem.of(pool, heeded, options, unbooked);
        } catch (BadInputException unsuited) {
            return null;
        }
        return prices.ceiling() == 0 ? problem : problem.priced(prices);
    }

    /** The best team without those who are taken. */
    Choice choose(@Nullable Problem problem, Prices prices, IntPredicate taken) {
        if (problem == null) {
            return Choice.NONE;
        }
        for (int member : problem.included()) {
            if (taken.test(member)) {
                return Choice.NONE;
            }
        }
        int[] team = search(problem, expert -> taken.test(expert) ? Double.POSITIVE_INFINITY : 0)
                .team();
        if (team == null || team.length == 0) {
            return Choice.NONE;
        }
        double value = Scorer.score(problem, team).value();
        double price = 0;
        for (int member : team) {
            price += prices.of(member);
        }
        return new Choice(team, value, value - price * problem.demand().loadDays());
    }

    /** The best team when each expert but the included ones costs this much more. */
    Answer search(Problem problem, IntToDoubleFunction surcharge) {
        Control control = Control.within(Math.min(MOST_MS_FOR_A_TASK, options.timeLimitMs()));
        return SOLVER.best(Presolve.forProof(problem, surcharge, control), control);
    }
}
