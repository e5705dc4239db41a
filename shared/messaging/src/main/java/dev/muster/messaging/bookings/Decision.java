package dev.muster.messaging.bookings;

import dev.muster.core.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the log made of a change.
 *
 * @param bookings those that it named, as they were just after it; none if it was refused
 * @param repeated whether an earlier record had made the same change
 * @param calendarVersion the version that its record made
 */
public record Decision(
        List<Booking> bookings, boolean repeated, @Nullable BadInputException refusal, long calendarVersion) {
    /** The code of a change that needs an expert who has no room. */
    public static final String NOT_FREE = "not-free";
    /** The code of a change that was planned on a state which has passed. Its writer plans it again. */
    public static final String OVERTAKEN = "overtaken";

    public Decision orThrow() {
        if (refusal != null) {
            throw refusal;
        }
        return this;
    }

    /** Whether the change did what its writer expected, so that the next one, planned on top of it, is sound. */
    public boolean isAsPlanned() {
        return refusal == null && !repeated;
    }
}
