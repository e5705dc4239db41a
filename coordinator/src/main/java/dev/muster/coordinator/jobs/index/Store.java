package dev.muster.coordinator.jobs.index;

import dev.muster.messaging.kafka.UnavailableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompactRangeOptions.BottommostLevelCompaction;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sorted bytes on disk, in RocksDB. Thread-safe.
 *
 * <p>There is no write-ahead log, because Kafka is one: a crash takes the store back to the end of some earlier
 * transaction, offsets included, and the rest is replayed. For the same reason transactions may gather in the heap
 * first, where a job's result overwrites its acceptance before either costs a write.
 */
final class Store implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);
    private static final long WRITE_BUFFER_BYTES = 32L << 20;
    private static final long MOST_GATHERED_BYTES = 1L << 20;

    private final Options options;
    private final RocksDB database;
    private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);

    /** Whole transactions that the database does not have yet. Guarded by itself. */
    private final Changes gathered = new Changes();

    /** A call into a closed database crashes the process, so closing waits for every call. */
    private final ReadWriteLock use = new ReentrantReadWriteLock();

    /** Its time is that of the last purge, which so survives a restart. */
    private final Path purged;

    private final CompactRangeOptions everything =
            new CompactRangeOptions().setBottommostLevelCompaction(BottommostLevelCompaction.kForceOptimized);

    private boolean closed;

    private Store(Options options, RocksDB database, Path purged) {
        this.purged = purged;
        this.options = options;
        this.database = database;
    }

    /** Starts afresh if the folder is damaged, or if it was written under another identity. */
    static Store open(Path folder, byte[] identity) {
        Options options = null;
        try {
            Files.createDirectories(folder);
            // Unpacked under a fixed name, so that killed processes do not fill the temporary folder with copies.
            NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
            BloomFilter filter = new BloomFilter(10);
            options = new Options()
                    .setCreateIfMissing(true)
                    .setWriteBufferSize(WRITE_BUFFER_BYTES)
                    // With RocksDB's two, compaction would cap a coordinator however many cores it had.
                    .setMaxBackgroundJobs(Math.max(2, Runtime.getRuntime().availableProcessors() / 2))
                    .setCompressionType(CompressionType.LZ4_COMPRESSION)
                    // Every new job is first looked for in vain.
                    .setMemtablePrefixBloomSizeRatio(0.02)
                    .setMemtableWholeKeyFiltering(true)
                    .setTableFormatConfig(new BlockBasedTableConfig().setFilterPolicy(filter))
                    .setMaxOpenFiles(256)
                    .setKeepLogFileNum(2)
                    .setInfoLogLevel(InfoLogLevel.WARN_LEVEL);
            // The options have their own hold on it.
            filter.close();
            return new Store(
                    options, openOrReplace(folder.resolve("rocksdb"), options, identity), folder.resolve("purged"));
        } catch (IOException | RocksDBException failure) {
            if (options != null) {
                options.close();
            }
            throw failed(failure);
        }
    }

    private static RocksDB openOrReplace(Path folder, Options options, byte[] identity) throws RocksDBException {
        RocksDB found = null;
        try {
            found = RocksDB.open(options, folder.toString());
            byte[] stored = found.get(Keys.IDENTITY);
            if (Arrays.equals(stored, identity)) {
                return found;
            }
            if (stored != null) {
                LOG.info("The index is of another format, topic or retention; rebuilding it from Kafka");
            }
        } catch (RocksDBException damage) {
            LOG.warn("The index cannot be read ({}); rebuilding it from Kafka", damage.getMessage());
        }
        if (found != null) {
            found.close();
        }
        RocksDB.destroyDB(folder.toString(), options);
        RocksDB fresh = RocksDB.open(options, folder.toString());
        fresh.put(Keys.IDENTITY, identity);
        return fresh;
    }

    byte @Nullable [] get(byte[] key) {
        byte[] changed;
        synchronized (gathered) {
            changed = gathered.get(key);
        }
        if (changed == null) {
            return whileOpen(() -> database.get(key));
        }
        return Changes.isGone(changed) ? null : changed;
    }

    /** The last key with the prefix that is not after {@code key}. */
    byte @Nullable [] floor(byte[] prefix, byte[] key) {
        write();
        return whileOpen(() -> {
            try (RocksIterator entries = database.newIterator()) {
                entries.seekForPrev(key);
                entries.status();
                return entries.isValid() && startsWith(entries.key(), prefix) ? entries.key() : null;
            }
        });
    }

    /** Visits the entries with the prefix, in order from {@code first}, until the visitor returns false. */
    void scan(byte[] prefix, byte[] first, BiPredicate<byte[], byte[]> visitor) {
        write();
        scanWritten(prefix, first, visitor);
    }

    /** Makes all the changes visible at once, or none if {@code changes} throws. Not for two threads at once. */
    <T> T change(Function<Transaction, T> changes) {
        Transaction transaction = new Transaction();
        T outcome = changes.apply(transaction);
        synchronized (gathered) {
            // Before this one is added, so that a failure leaves it out whole.
            if (gathered.bytes() >= MOST_GATHERED_BYTES) {
                write();
            }
            gathered.addAll(transaction.own);
        }
        return outcome;
    }

    /** A deleted value stays in its file until that is compacted, which in a quiet store would be never. */
    void purge(long pauseMs) {
        try {
            if (!Files.exists(purged)) {
                Files.createFile(purged);
            } else if (Files.getLastModifiedTime(purged).toMillis() <= System.currentTimeMillis() - pauseMs) {
                write();
                whileOpen(() -> {
                    database.compactRange(database.getDefaultColumnFamily(), null, null, everything);
                    return null;
                });
                Files.setLastModifiedTime(purged, FileTime.from(Instant.now()));
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            everything.setCanceled(true);
            try {
                write();
            } catch (UncheckedIOException failure) {
                LOG.warn("The next start will read more from Kafka: {}", failure.getMessage());
            }
        }
        use.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                database.close();
                everything.close();
                unlogged.close();
                options.close();
            }
        } finally {
            use.writeLock().unlock();
        }
    }

    /** Changes that are not yet visible to others. Its own reads see them. */
    final class Transaction {
        private final Changes own = new Changes();

        private Transaction() {}

        byte @Nullable [] get(byte[] key) {
            byte[] changed = own.get(key);
            if (changed == null) {
                return Store.this.get(key);
            }
            return Changes.isGone(changed) ? null : changed;
        }

        Set<byte[]> keys(byte[] prefix) {
            Set<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
            synchronized (gathered) {
                scanWritten(prefix, prefix, (key, value) -> keys.add(key));
                gathered.applyTo(keys, prefix, after(prefix));
            }
            own.applyTo(keys, prefix, after(prefix));
            return keys;
        }

        void put(byte[] key, byte[] value) {
            own.put(key, value);
        }

        void delete(byte[] key) {
            own.delete(key);
        }

        /** As {@link #delete}, and cheaper, for a key that was put only once. */
        void withdraw(byte[] key) {
            own.withdraw(key);
        }

        /** Key by key, because a range tombstone for each job would slow every read. */
        void deleteAll(byte[] prefix) {
            keys(prefix).forEach(this::delete);
        }
    }

    private void write() {
        synchronized (gathered) {
            if (gathered.bytes() == 0) {
                return;
            }
            whileOpen(() -> {
                try (WriteBatch batch = new WriteBatch()) {
                    gathered.addTo(batch);
                    database.write(unlogged, batch);
                    return null;
                }
            });
            gathered.clear();
        }
    }

    private void scanWritten(byte[] prefix, byte[] first, BiPredicate<byte[], byte[]> visitor) {
        whileOpen(() -> {
            // The bound stops a seek from wading through the deleted keys that follow the prefix.
            try (Slice end = new Slice(after(prefix));
                    ReadOptions bounded = new ReadOptions().setIterateUpperBound(end);
                    RocksIterator entries = database.newIterator(bounded)) {
                entries.seek(first);
                while (entries.isValid() && visitor.test(entries.key(), entries.value())) {
                    entries.next();
                }
                entries.status();
                return null;
            }
        });
    }

    private interface Call {
        byte @Nullable [] make() throws RocksDBException;
    }

    private byte @Nullable [] whileOpen(Call call) {
        Lock lock = use.readLock();
        lock.lock();
        try {
            if (closed) {
                throw new UnavailableException("the coordinator is stopping", null);
            }
            return call.make();
        } catch (RocksDBException failure) {
            throw failed(failure);
        } finally {
            lock.unlock();
        }
    }

    private static byte[] after(byte[] prefix) {
        int last = prefix.length - 1;
        while (prefix[last] == (byte) 0xff) {
            last--;
        }
        byte[] end = Arrays.copyOf(prefix, last + 1);
        end[last]++;
        return end;
    }

    private static boolean startsWith(byte[] key, byte[] prefix) {
        return key.length >= prefix.length && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
    }

    private static UncheckedIOException failed(Exception cause) {
        return new UncheckedIOException("the job index failed: " + cause.getMessage(), new IOException(cause));
    }
}
