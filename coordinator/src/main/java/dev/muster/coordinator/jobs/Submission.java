package dev.muster.coordinator.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.Task;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.protocol.JobEvent.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks for.
 *
 * @param idempotencyKey submissions with equal keys are one and the same
 */
public record Submission(
        Kind kind,
        RequestSettings request,
        Tasks tasks,
        @Nullable String idempotencyKey,
        @Nullable Replacement replacement) {
    /** The member of a booking who is to be replaced. The submission's one task is the booking's. */
    public record Replacement(Booking booking, String expert) {}

    /** Tasks that can be read more than once, and need not fit in memory. */
    public interface Tasks {
        /** If the sink refuses a task, the refusal says where the task stands in the input. */
        void forEach(Consumer<Task> sink);
    }

    /** A random id, unless there is a key for it to derive from. */
    String newId() {
        return kind == Kind.JOB && idempotencyKey == null ? timeOrderedId() : idOf(idempotencyKey);
    }

    /** A UUID of version 7. It starts with the time, so the index adds a flood of jobs without rewriting older ones. */
    private static String timeOrderedId() {
        UUID random = UUID.randomUUID();
        long high = (System.currentTimeMillis() << 16) | 0x7000 | (random.getMostSignificantBits() & 0xfff);
        return new UUID(high, random.getLeastSignificantBits()).toString();
    }

    /** The id that derives from a key, or a random one. */
    public static String idOf(@Nullable String idempotencyKey) {
        if (idempotencyKey == null) {
            return UUID.randomUUID().toString();
        }
        ByteBuffer digest = ByteBuffer.wrap(Sha256.start().digest(idempotencyKey.getBytes(UTF_8)));
        return new UUID(digest.getLong(), digest.getLong()).toString();
    }

    /** A digest of the meaning, so a retry may differ in spacing, in the order of fields or in a multipart boundary. */
    String fingerprint() {
        MessageDigest digest = Sha256.start();
        try (JsonGenerator generator =
                Json.generator(new DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
            generator.writeStartObject();
            generator.writeStringField("kind", kind.name());
            if (replacement != null) {
                generator.writeStringField("booking", replacement.booking().id());
                generator.writeStringField("expert", replacement.expert());
            }
            RequestJson.writeFields(generator, request);
            generator.writeEndObject();
            tasks.forEach(task -> write(generator, task));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Sha256.fingerprint(digest.digest());
    }

    private static void write(JsonGenerator generator, Task task) {
        try {
            TaskJson.writeCanonical(generator, task);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
