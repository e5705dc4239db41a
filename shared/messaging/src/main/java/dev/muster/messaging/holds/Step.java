package dev.muster.messaging.holds;

import dev.muster.core.calendar.Calendar;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Decision;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the owner makes of one request at its turn. */
sealed interface Step {
    /** The job ends with no change to the bookings. */
    record Answer(JobEvent event) implements Step {}

    /** It needs more than the short budget, and goes to the long lane. */
    record Postpone(Request request) implements Step {}

    /**
     * The bookings are to change, and the job ends once the log has agreed.
     *
     * @param after the calendar if it does; null if that stays as it is
     */
    record Write(Change change, @Nullable Calendar after, Function<Decision, JobEvent> answer) implements Step {}
}
