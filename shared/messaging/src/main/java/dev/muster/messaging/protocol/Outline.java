package dev.muster.messaging.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.messaging.protocol.JobEvent.Ended;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A header of an {@code ended} record, which says where each job lies in the JSON and has the numbers that totals need.
 * With it a coordinator stores a chunk's results without parsing them. It repeats the record and adds nothing, so a record
 * is read in full if its outline is absent, of another version, or was made for other bytes.
 *
 * <p>Big-endian: the version; the CRC-32C of the record's value; the id and the fingerprint, each behind its length; where
 * the first job starts; the number of jobs; and for each job where it ends, and {@link JobLine#writeOutline}.
 */
public final class Outline {
    public static final String HEADER = "outline";

    private static final byte VERSION = 1;
    private static final int ABSENT = -1;
    /** An outline counts against the size of its record, for which the largest value leaves this much room. */
    private static final int MOST_BYTES = 100_000;

    private static final int BYTES_FOR_A_JOB = Integer.BYTES + JobLine.OUTLINE_BYTES;

    private Outline() {}

    /**
     * Null if it would be too large.
     *
     * @param bounds where the first job starts in the message, and then where each ends
     */
    @SuppressWarnings("ByteBufferBackingArray") // The buffer is ours.
    static byte @Nullable [] of(Ended event, byte[] message, int[] bounds) {
        byte[] id = event.id().getBytes(UTF_8);
        byte[] fingerprint =
                event.fingerprint() == null ? new byte[0] : event.fingerprint().getBytes(UTF_8);
        List<JobLine> jobs = event.jobs();
        long size = 1L + 5 * Integer.BYTES + id.length + fingerprint.length + (long) jobs.size() * BYTES_FOR_A_JOB;
        if (size > MOST_BYTES || !jobs.stream().allMatch(job -> job.status().isFinal())) {
            return null;
        }
        ByteBuffer outline = ByteBuffer.allocate((int) size)
                .put(VERSION)
                .putInt(checksum(message))
                .putInt(id.length)
                .put(id)
                .putInt(event.fingerprint() == null ? ABSENT : fingerprint.length)
                .put(fingerprint)
                .putInt(bounds[0])
                .putInt(jobs.size());
        for (int at = 0; at < jobs.size(); at++) {
            jobs.get(at).writeOutline(outline.putInt(bounds[at + 1]));
        }
        return outline.array();
    }

    /** Null if the outline does not fit the message. */
    static @Nullable Ended read(byte[] outline, byte[] message) {
        ByteBuffer in = ByteBuffer.wrap(outline);
        try {
            if (in.get() != VERSION || in.getInt() != checksum(message)) {
                return null;
            }
            String id = text(in);
            String fingerprint = text(in);
            int from = in.getInt();
            int count = in.getInt();
            if (id == null || (long) count * BYTES_FOR_A_JOB != in.remaining()) {
                return null;
            }
            List<JobLine> jobs = new ArrayList<>(count);
            for (int at = 0; at < count; at++) {
                int to = in.getInt();
                if (to <= from || message[from] != '{' || message[to - 1] != '}') {
                    return null;
                }
                jobs.add(JobLine.readOutline(in, message, from, to));
                from = to + 1;
            }
            return new Ended(id, fingerprint, jobs);
        } catch (BufferUnderflowException | IndexOutOfBoundsException damaged) {
            return null;
        }
    }

    @SuppressWarnings("ByteBufferBackingArray") // It wraps the whole outline.
    private static @Nullable String text(ByteBuffer in) {
        int length = in.getInt();
        if (length == ABSENT) {
            return null;
        }
        String text = new String(in.array(), in.position(), length, UTF_8);
        in.position(in.position() + length);
        return text;
    }

    private static int checksum(byte[] message) {
        CRC32C crc = new CRC32C();
        crc.update(message);
        return (int) crc.getValue();
    }
}
