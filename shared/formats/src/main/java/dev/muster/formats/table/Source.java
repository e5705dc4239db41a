package dev.muster.formats.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/** A file that can be read more than once, as deciding how a column is written takes a pass of its own. */
public final class Source {
    private final String name;
    private final @Nullable Path path;
    private final byte[] bytes;

    private Source(String name, @Nullable Path path, byte[] bytes) {
        this.name = name.replaceAll("\\p{Cc}", "?");
        this.path = path;
        this.bytes = bytes;
    }

    public static Source of(Path path) {
        return of(path.toString(), path);
    }

    /** A file that messages call by another name. Its content alone decides how it is read. */
    public static Source of(String name, Path path) {
        return new Source(name, path, new byte[0]);
    }

    public static Source of(String name, byte[] bytes) {
        return new Source(name, null, bytes);
    }

    public String name() {
        return name;
    }

    @Nullable
    Path path() {
        return path;
    }

    InputStream open() throws IOException {
        return path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path);
    }

    long size() throws IOException {
        return path == null ? bytes.length : Files.size(path);
    }

    SeekableByteChannel channel() throws IOException {
        return path == null ? new SeekableInMemoryByteChannel(bytes) : Files.newByteChannel(path);
    }
}
