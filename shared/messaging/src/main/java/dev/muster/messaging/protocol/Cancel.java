package dev.muster.messaging.protocol;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muster.core.BadInputException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells every worker to stop a job, batch or allocation.
 *
 * @param index the one task of a batch to stop, or {@link #ALL}
 * @param expiresAt that of the job, after which workers forget the cancellation
 */
public record Cancel(String id, int index, long expiresAt) {
    public static final int ALL = -1;

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Message(
            String id, @Nullable Integer index, @Nullable Long expiresAt) {}

    /** Reads a cancellation, or throws a {@link BadInputException}. */
    public static Cancel decode(byte[] bytes) {
        Message message = BoundMessages.decode(bytes, Map.of("cancel", Message.class));
        if (message.index() != null && message.index() < 0) {
            throw new BadInputException("invalid-value", "index is out of range: " + message.index());
        }
        return new Cancel(
                message.id(),
                Objects.requireNonNullElse(message.index(), ALL),
                Objects.requireNonNullElse(message.expiresAt(), Long.MAX_VALUE));
    }

    public byte[] encode() {
        return BoundMessages.encode("cancel", new Message(id, index == ALL ? null : index, expiresAt));
    }
}
