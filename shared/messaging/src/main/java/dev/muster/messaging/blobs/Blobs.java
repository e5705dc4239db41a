package dev.muster.messaging.blobs;

import dev.muster.core.BadInputException;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Position;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * Values of any size in a compacted topic. The body goes in parts under keys of their own, and a commit record under
 * the blob's key, with the body's tail and a checksum, makes it visible.
 */
public final class Blobs {
    static final char PART_MARK = '#';

    /** A writer gives up on a record within a minute, so an upload that is silent for this long is dead. */
    public static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

    /** Names no blob, so every reader passes over its tombstone. */
    private static final String ROLL_KEY = "roll";

    private Blobs() {}

    /** Hears of whole blobs in log order, on the follower's thread. */
    public interface Listener {
        void stored(Blob blob);

        void removed(String key);

        /** A commit record cannot be used. In a replay this also happens to a blob whose removal follows. */
        void damaged(String key, String why);

        /** A commit record has a format, type or field that this release does not know. Its parts are never swept. */
        default void notUnderstood(String key, long offset, String why) {
            damaged(key, why);
        }
    }

    /**
     * Stores a blob, in place of any other with its key. Never blocks.
     *
     * @param key without a {@code #}
     * @param header at most a few hundred kilobytes
     */
    public static CompletableFuture<Position> put(
            Publisher publisher, Topic topic, String key, byte[] header, byte[] body) {
        BlobUpload upload = new BlobUpload(publisher, topic, key, Integer.MAX_VALUE);
        upload.write(body, 0, body.length);
        return upload.commit(header);
    }

    static String partKey(String key, String upload, int part) {
        return key + PART_MARK + upload + PART_MARK + part;
    }

    /** Puts blobs together as a follower delivers their records, and knows which records are no longer needed. */
    public static final class Reader implements Follower.Listener {
        private static final class Upload {
            final Map<String, byte[]> parts = new HashMap<>();
            long heardAt;
        }

        private final Topic topic;
        private final Listener listener;
        /** The parts that have no commit yet, by the start of their keys. */
        private final Map<String, Upload> open = new HashMap<>();

        private final Map<String, List<String>> partKeys = new HashMap<>();
        /** Keys of parts that belong to no blob and have no tombstone yet. */
        private final Set<String> garbage = new HashSet<>();

        /** The keys of commit records that were not understood, and so may need any parts under them. */
        private final Set<String> unknown = new HashSet<>();

        private long nextOffset;
        private volatile long lastRecordAt;
        private volatile long lastTombstoneAt;

        /** A reader of the models topic. */
        public Reader(Listener listener) {
            this(Topic.MODELS, listener);
        }

        public Reader(Topic topic, Listener listener) {
            this.topic = topic;
            this.listener = listener;
        }

        @Override
        public void accept(List<Entry> entries) {
            for (Entry entry : entries) {
                String key = entry.key();
                byte[] value = entry.value();
                if (key != null && entry.offset() >= nextOffset) {
                    if (key.indexOf(PART_MARK) >= 0) {
                        acceptPart(key, entry);
                    } else if (value == null) {
                        discard(key);
                        listener.removed(key);
                    } else {
                        acceptCommit(key, entry, value);
                    }
                    nextOffset = entry.offset() + 1;
                    lastRecordAt = Math.max(lastRecordAt, entry.timestamp());
                    if (value == null && !key.equals(ROLL_KEY)) {
                        lastTombstoneAt = Math.max(lastTombstoneAt, entry.timestamp());
                    }
                }
            }
        }

        /** Tombstones a blob: its commit record first, so that nobody finds it with parts missing. */
        public CompletableFuture<Void> delete(Publisher publisher, String key) {
            List<String> parts;
            synchronized (this) {
                parts = partKeys.getOrDefault(key, List.of());
            }
            return publisher.send(topic, key, null).thenCompose(gone -> tombstone(publisher, parts));
        }

        /** The keys of the parts of replaced blobs and of abandoned uploads. Right only when caught up. */
        public synchronized List<String> unneeded(long now) {
            List<String> keys = new ArrayList<>(garbage);
            for (Upload upload : open.values()) {
                if (now - upload.heardAt > ABANDONED_AFTER.toMillis()) {
                    keys.addAll(upload.parts.keySet());
                }
            }
            keys.removeIf(part -> unknown.contains(part.substring(0, part.indexOf(PART_MARK))));
            return keys;
        }

        public CompletableFuture<Void> tombstone(Publisher publisher, List<String> keys) {
            return CompletableFuture.allOf(
                    keys.stream().map(key -> publisher.send(topic, key, null)).toArray(CompletableFuture<?>[]::new));
        }

        /**
         * Kafka never compacts the open segment, and closes it only when a record comes. So in a quiet topic this writes
         * one, once the segment with the latest tombstone is old enough to close.
         */
        public CompletableFuture<?> roll(Publisher publisher, long segmentMs) {
            long closesAt = lastTombstoneAt + segmentMs;
            return lastTombstoneAt > 0 && lastRecordAt <= closesAt && System.currentTimeMillis() > closesAt
                    ? publisher.send(topic, ROLL_KEY, null)
                    : CompletableFuture.completedFuture(null);
        }

        private synchronized void acceptPart(String key, Entry entry) {
            String stem = key.substring(0, key.lastIndexOf(PART_MARK));
            Upload upload = open.computeIfAbsent(stem, unused -> new Upload());
            byte[] value = entry.value();
            if (value == null) {
                upload.parts.remove(key);
                garbage.remove(key);
            } else {
                upload.parts.put(key, value);
                upload.heardAt = entry.timestamp();
            }
            if (upload.parts.isEmpty()) {
                open.remove(stem);
            }
        }

        private synchronized void discard(String key) {
            unknown.remove(key);
            List<String> parts = partKeys.remove(key);
            if (parts != null) {
                garbage.addAll(parts);
            }
        }

        private void acceptCommit(String key, Entry entry, byte[] commit) {
            int lineEnd = IntStream.range(0, commit.length)
                    .filter(at -> commit[at] == '\n')
                    .findFirst()
                    .orElse(commit.length);
            BlobCommit line;
            try {
                line = BlobCommit.decode(Arrays.copyOf(commit, lineEnd));
            } catch (BadInputException refusal) {
                synchronized (this) {
                    unknown.add(key);
                }
                listener.notUnderstood(key, entry.offset(), refusal.getMessage());
                return;
            }
            Blob blob;
            try {
                blob = assemble(key, entry, commit, line, lineEnd);
            } catch (BadInputException damage) {
                listener.damaged(key, damage.getMessage());
                return;
            }
            listener.stored(blob);
        }

        private synchronized Blob assemble(String key, Entry entry, byte[] commit, BlobCommit line, int lineEnd) {
            discard(key);
            String id = line.upload();
            Upload upload = open.remove(key + PART_MARK + id);
            Map<String, byte[]> arrived = upload == null ? Map.of() : upload.parts;
            if (!arrived.isEmpty()) {
                partKeys.put(key, List.copyOf(arrived.keySet()));
            }
            List<byte[]> parts = new ArrayList<>();
            for (int index = 0; index < line.parts(); index++) {
                byte[] part = arrived.get(partKey(key, id, index));
                if (part == null) {
                    throw damage("part " + index + " is missing");
                }
                parts.add(part);
            }
            if (line.headerBytes() < 0 || line.headerBytes() >= commit.length - lineEnd) {
                throw damage("its header is cut short");
            }
            int headerEnd = lineEnd + 1 + line.headerBytes();
            byte[] header = Arrays.copyOfRange(commit, lineEnd + 1, headerEnd);
            parts.add(Arrays.copyOfRange(commit, headerEnd, commit.length));
            CRC32C checksum = new CRC32C();
            parts.forEach(checksum::update);
            checksum.update(header);
            if (checksum.getValue() != line.crc32c()) {
                throw damage("its checksum is wrong");
            }
            return new Blob(key, entry.offset(), entry.timestamp(), header, parts);
        }

        private static BadInputException damage(String why) {
            return new BadInputException("damaged", why);
        }
    }
}
