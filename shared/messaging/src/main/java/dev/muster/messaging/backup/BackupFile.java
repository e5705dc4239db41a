package dev.muster.messaging.backup;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.models.ModelFormat;
import dev.muster.messaging.models.StoredModel;
import dev.muster.messaging.protocol.BoundMessages;
import dev.muster.messaging.protocol.Messages;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** An export as a zip file. The manifest comes first and counts what follows, so a file that is cut short is noticed. */
public final class BackupFile {
    private static final String TYPE = "export";
    private static final String MANIFEST = "manifest.json";

    /** Bounds the size of an entry here, and of a record in an import. */
    static final int BOOKINGS_AN_ENTRY = 10_000;

    private record Manifest(List<Listed> pools) {}

    private record Listed(String name, int bookings, int models) {}

    private record SomeBookings(List<Booking> bookings) {
        SomeBookings {
            bookings = List.copyOf(bookings);
        }
    }

    private BackupFile() {}

    /** The file is replaced only once the new one is whole and on disk. Only its owner can read it. */
    public static void write(Path file, List<PoolBackup> pools) throws IOException {
        Path partial = Files.createTempFile(file.toAbsolutePath().getParent(), ".export", ".partial");
        try {
            try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
                List<Listed> listed = pools.stream()
                        .map(pool -> new Listed(
                                pool.name(),
                                pool.bookings().size(),
                                pool.models().size()))
                        .toList();
                put(zip, MANIFEST, BoundMessages.encode(TYPE, new Manifest(listed)));
                for (int at = 0; at < pools.size(); at++) {
                    write(zip, at + "/", pools.get(at));
                }
            }
            try (FileChannel written = FileChannel.open(partial, WRITE)) {
                written.force(true);
            }
            Files.move(partial, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Reads and checks the whole file. */
    public static List<PoolBackup> read(Path file) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            Manifest manifest = BoundMessages.decode(take(zip, MANIFEST), Map.of(TYPE, Manifest.class));
            List<PoolBackup> pools = new ArrayList<>();
            for (Listed listed : manifest.pools()) {
                pools.add(read(zip, pools.size() + "/", listed));
            }
            return pools;
        } catch (ZipException | EOFException | BadInputException unreadable) {
            throw new BadInputException(
                    "invalid-file",
                    file + " is not a whole export that this release reads: " + unreadable.getMessage());
        }
    }

    static <T> List<T> entryFrom(List<T> bookings, int first) {
        return bookings.subList(first, Math.min(bookings.size(), first + BOOKINGS_AN_ENTRY));
    }

    private static void write(ZipOutputStream zip, String folder, PoolBackup pool) throws IOException {
        put(zip, folder + "pool.json", Json.bytes(generator -> PoolJson.write(generator, pool.pool())));
        for (int first = 0; first < pool.bookings().size(); first += BOOKINGS_AN_ENTRY) {
            ByteArrayOutputStream json = new ByteArrayOutputStream();
            BoundMessages.writeBody(json, new SomeBookings(entryFrom(pool.bookings(), first)));
            put(zip, folder + "bookings-" + first + ".json", json.toByteArray());
        }
        for (int at = 0; at < pool.models().size(); at++) {
            StoredModel model = pool.models().get(at);
            put(zip, folder + "model-" + at + ".json", ModelFormat.header());
            put(zip, folder + "model-" + at + ".bin", ModelFormat.body(model));
        }
    }

    private static PoolBackup read(ZipInputStream zip, String folder, Listed listed) throws IOException {
        Pool pool = Json.read(
                take(zip, folder + "pool.json"),
                Messages.NO_LIMITS,
                parser -> PoolJson.read(parser, Messages.NO_LIMITS));
        List<Booking> bookings = new ArrayList<>();
        while (bookings.size() < listed.bookings()) {
            byte[] json = take(zip, folder + "bookings-" + bookings.size() + ".json");
            bookings.addAll(BoundMessages.readBody(new ByteArrayInputStream(json), SomeBookings.class)
                    .bookings());
        }
        List<StoredModel> models = new ArrayList<>();
        for (int at = 0; at < listed.models(); at++) {
            String name = folder + "model-" + at;
            byte[] header = take(zip, name + ".json");
            byte[] body = take(zip, name + ".bin");
            try {
                models.add(ModelFormat.decode(header, body));
            } catch (IOException unusable) {
                throw new ZipException(name + " cannot be used, as " + unusable.getMessage());
            }
        }
        return new PoolBackup(listed.name(), pool, bookings, models);
    }

    private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
    }

    private static byte[] take(ZipInputStream zip, String name) throws IOException {
        ZipEntry entry = zip.getNextEntry();
        if (entry == null || !entry.getName().equals(name)) {
            throw new ZipException(name + " is missing");
        }
        return zip.readAllBytes();
    }
}
