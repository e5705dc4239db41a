package dev.muster.messaging.worker;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.messaging.pools.StoredPool;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing for a {@link Handler} to do. Its methods may be called from any thread, and none of them blocks. */
public abstract sealed class Work {
    final Attempt attempt;
    private final StoredPool pool;

    private Work(Attempt attempt, StoredPool pool) {
        this.attempt = attempt;
        this.pool = pool;
    }

    public String jobId() {
        return attempt.jobId();
    }

    /** The version of the pool that this work uses. */
    public StoredPool pool() {
        return pool;
    }

    /**
     * Starts the clock. The control counts as cancelled when the job is, when the worker stops, and at the end of the
     * short budget; the handler then finishes with the best that it has, and the loop does the right thing with it.
     *
     * @return null if the work must not start, in which case the loop has dealt with it
     */
    public @Nullable Control start() {
        return attempt.start();
    }

    /** Ends the work as failed, with a reason for the client. */
    public void fail(String reason) {
        attempt.fail(reason);
    }

    /** Find a team for one task. */
    public static final class Solve extends Work {
        private final Problem problem;

        Solve(Attempt attempt, StoredPool pool, Problem problem) {
            super(attempt, pool);
            this.problem = problem;
        }

        public Problem problem() {
            return problem;
        }

        @Override
        public @Nullable Control start() {
            Control control = super.start();
            return control == null || !attempt.isWatched()
                    ? control
                    : control.listening(Matcher.progress(problem, control, attempt::improved));
        }

        public void finish(Result result) {
            attempt.finish(result);
        }
    }

    /** Find teams for many tasks that share the experts' capacity. */
    public static final class Allocate extends Work {
        private final List<Problem> problems;
        private final int maxLoad;

        Allocate(Attempt attempt, StoredPool pool, List<Problem> problems, int maxLoad) {
            super(attempt, pool);
            this.problems = problems;
            this.maxLoad = maxLoad == 0 ? Integer.MAX_VALUE : maxLoad;
        }

        public List<Problem> problems() {
            return problems;
        }

        /** The most teams for any one expert; {@link Integer#MAX_VALUE} with no cap. */
        public int maxLoad() {
            return maxLoad;
        }

        public void improved(Allocation allocation) {
            attempt.improved(allocation);
        }

        public void finish(Allocation allocation) {
            attempt.finish(allocation);
        }
    }

    /** Train a model of the pool. It must be in Kafka before the work is finished. */
    public static final class Train extends Work {
        private final List<Task> tasks;
        private final Options options;

        Train(Attempt attempt, StoredPool pool, List<Task> tasks, Options options) {
            super(attempt, pool);
            this.tasks = tasks;
            this.options = options;
        }

        /** The tasks to train on; with none, the handler draws its own. */
        public List<Task> tasks() {
            return tasks;
        }

        public Options options() {
            return options;
        }

        public void finish(Result result) {
            attempt.finish(result);
        }
    }
}
