package dev.muster.messaging.protocol;

import dev.muster.core.BadInputException;

/**
 * Tells every worker to stop a job, batch or allocation.
 *
 * @param index the one task of a batch to stop, or {@link #ALL}
 * @param expiresAt that of the job, after which workers forget the cancellation
 */
public record Cancel(String id, int index, long expiresAt) {
    public static final int ALL = -1;

    /** Reads a cancellation, or throws a {@link BadInputException}. */
    public static Cancel decode(byte[] message) {
        Fields fields = Fields.of(message);
        if (!fields.type().equals("cancel")) {
            throw Messages.unknownType(fields.type());
        }
        Long expiresAt = fields.wholeOrNull("expiresAt");
        return new Cancel(
                fields.text("id"),
                fields.wholeOrNull("index") == null ? ALL : fields.count("index"),
                expiresAt == null ? Long.MAX_VALUE : expiresAt);
    }

    public byte[] encode() {
        return Messages.message("cancel", generator -> {
            generator.writeStringField("id", id);
            if (index != ALL) {
                generator.writeNumberField("index", index);
            }
            generator.writeNumberField("expiresAt", expiresAt);
        });
    }
}
