package dev.muster.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The disk that holds a folder, for refusing work before it is full, and for naming it once it is. */
public record Disk(Path folder) {
    /** Left for the results of accepted work. A broker that cannot write stops at once. */
    public static final long RESERVE_BYTES = 32L << 20;

    private static final List<String> SIGNS =
            List.of("No space left on device", "Disk quota exceeded", "not enough space on the disk");

    public Disk {
        folder = folder.toAbsolutePath();
    }

    /** Whether the failure, or one of its causes, is a write that found no room. Java has no type for that. */
    public static boolean ranOut(@Nullable Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (SIGNS.stream().anyMatch(String.valueOf(cause.getMessage())::contains)) {
                return true;
            }
        }
        return false;
    }

    /** {@link Long#MAX_VALUE} if the system does not tell. */
    public long freeBytes() {
        Path existing = existing();
        return existing.toFile().getTotalSpace() == 0
                ? Long.MAX_VALUE
                : existing.toFile().getUsableSpace();
    }

    public boolean isFull() {
        return freeBytes() < RESERVE_BYTES;
    }

    /** Names the disk, and says what to do. */
    public String complaint() {
        String name;
        try {
            name = " " + Files.getFileStore(existing());
        } catch (IOException unknown) {
            name = "";
        }
        return "the disk%s that holds %s is full: %d MiB are free, and Muster needs %d to spare. Make room there"
                .formatted(name, folder, freeBytes() >> 20, RESERVE_BYTES >> 20);
    }

    /** Refuses to start on a full disk, where libraries would fail with messages of their own. */
    public void requireRoom() {
        if (isFull()) {
            throw new IllegalStateException(complaint() + ", and start again");
        }
    }

    private Path existing() {
        Path path = folder;
        while (!Files.exists(path) && path.getParent() != null) {
            path = path.getParent();
        }
        return path;
    }
}
