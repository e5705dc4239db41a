package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.protocol.JobLine;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A block of consecutive entries of a feed: their number, the task index of each, then one line of JSON for each. The
 * lines are the bytes that the worker wrote, so streaming them is a copy.
 */
public final class FeedLines {
    private final int count;
    private final byte[] text;

    private FeedLines(int count, byte[] text) {
        this.count = count;
        this.text = text;
    }

    public int count() {
        return count;
    }

    /** One job a line, each with its line end. */
    public byte[] text() {
        return text;
    }

    /** Each job's JSON. */
    public List<byte[]> split() {
        List<byte[]> lines = new ArrayList<>(count);
        for (int start = 0; start < text.length; ) {
            int next = skipLines(text, start, 1);
            lines.add(Arrays.copyOfRange(text, start, next - 1));
            start = next;
        }
        return lines;
    }

    public List<Job> jobs() {
        return split().stream().map(FeedLines::job).toList();
    }

    public static byte[] json(Job job) {
        return Json.bytes(generator -> JobJson.write(generator, job));
    }

    public static Job job(byte[] json) {
        return Json.readOwn(json, JobJson::read);
    }

    public static byte[] block(List<JobLine> lines) {
        int bytes = Integer.BYTES;
        for (JobLine line : lines) {
            bytes += Integer.BYTES + line.jsonLength() + 1;
        }
        ByteBuffer block = ByteBuffer.allocate(bytes).putInt(lines.size());
        for (JobLine line : lines) {
            block.putInt(line.index());
        }
        for (JobLine line : lines) {
            line.putJson(block);
            block.put((byte) '\n');
        }
        return block.array();
    }

    /** The place in the block of the task's entry, or -1. */
    public static int find(byte[] block, int index) {
        ByteBuffer numbers = ByteBuffer.wrap(block);
        for (int entry = 0, entries = numbers.getInt(); entry < entries; entry++) {
            if (numbers.getInt() == index) {
                return entry;
            }
        }
        return -1;
    }

    private static int skipLines(byte[] text, int from, int lines) {
        int at = from;
        for (int left = lines; left > 0; at++) {
            left -= text[at] == '\n' ? 1 : 0;
        }
        return at;
    }

    /** Gathers entries from block after block. */
    public static final class Builder {
        private final ByteArrayOutputStream text = new ByteArrayOutputStream();
        private int count;

        /** Adds at most {@code most} entries, passing over the block's first {@code skipped}. */
        public void add(byte[] block, int skipped, int most) {
            int entries = ByteBuffer.wrap(block).getInt();
            int taken = Math.min(most, entries - skipped);
            if (taken > 0) {
                int start = skipLines(block, Integer.BYTES * (1 + entries), skipped);
                int end = skipped + taken == entries ? block.length : skipLines(block, start, taken);
                text.write(block, start, end - start);
                count += taken;
            }
        }

        public void addLine(byte[] json) {
            text.writeBytes(json);
            text.write('\n');
            count++;
        }

        public int count() {
            return count;
        }

        public int bytes() {
            return text.size();
        }

        public FeedLines build() {
            return new FeedLines(count, text.toByteArray());
        }
    }
}
