package dev.muster.messaging.protocol;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import java.util.List;

/** Work for a worker, as one record of a lane or of the holds topic. */
public sealed interface Request {
    Ticket ticket();

    List<Task> tasks();

    History history();

    Request withHistory(History history);

    /**
     * A single job, or consecutive tasks of a batch.
     *
     * @param first the position in the batch of the first of these tasks
     * @param racer whether this is one racer of a portfolio, whose results are not final
     */
    record Solve(Ticket ticket, boolean batch, int first, List<Task> tasks, boolean racer, History history)
            implements Request {
        /** The tasks in this range of {@link #tasks}, as a request of their own. */
        public Solve slice(int from, int to) {
            return new Solve(ticket, batch, first + from, tasks.subList(from, to), racer, history);
        }

        /** The id of the job for the task at this position of {@link #tasks}. */
        public String jobId(int position) {
            return batch ? Request.jobId(ticket.id(), first + position) : ticket.id();
        }

        @Override
        public Solve withHistory(History newHistory) {
            return new Solve(ticket, batch, first, tasks, racer, newHistory);
        }
    }

    /** Teams for many tasks at once, with no expert in more than {@code maxLoad} of them, unless that is 0. */
    record Allocate(Ticket ticket, List<Task> tasks, int maxLoad, History history) implements Request {
        @Override
        public Allocate withHistory(History newHistory) {
            return new Allocate(ticket, tasks, maxLoad, newHistory);
        }
    }

    /** A pool model to train. With no tasks, the worker draws its own. */
    record Train(Ticket ticket, List<Task> tasks, History history) implements Request {
        @Override
        public Train withHistory(History newHistory) {
            return new Train(ticket, tasks, newHistory);
        }
    }

    /** A booking's team without one member. Its task and options are the booking's, and it is answered as a job. */
    record Replace(Ticket ticket, String booking, String expert, History history) implements Request {
        @Override
        public List<Task> tasks() {
            return List.of();
        }

        @Override
        public Replace withHistory(History newHistory) {
            return new Replace(ticket, booking, expert, newHistory);
        }
    }

    static Solve job(Ticket ticket, Task task) {
        return new Solve(ticket, false, 0, List.of(task), false, History.NONE);
    }

    static Solve chunk(Ticket ticket, int first, List<Task> tasks) {
        return new Solve(ticket, true, first, tasks, false, History.NONE);
    }

    static Allocate allocate(Ticket ticket, List<Task> tasks, int maxLoad) {
        return new Allocate(ticket, tasks, maxLoad, History.NONE);
    }

    static Train train(Ticket ticket, List<Task> tasks) {
        return new Train(ticket, tasks, History.NONE);
    }

    /** The id of the job for one task of a batch or allocation. */
    static String jobId(String id, int index) {
        return id + "." + index;
    }

    /**
     * Reads and validates a request.
     *
     * @param sentAt the record's timestamp, which stands in for a missing {@code acceptedAt}
     * @throws BadInputException if the bytes are no valid request
     */
    static Request decode(byte[] message, long sentAt) {
        return RequestCodec.decode(message, sentAt);
    }

    default byte[] encode() {
        return RequestCodec.encode(this);
    }
}
