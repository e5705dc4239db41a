package dev.muster.coordinator.http.exchange;

import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A whole body, or one file of a form. It can be read many times. The client's name for it is never part of a path. */
public final class Part {
    /** What clients send when they are told no type. */
    private static final Set<String> UNSTATED = Set.of("", "application/x-www-form-urlencoded", "text/plain");

    private final String fileName;
    private final String mediaType;
    private final @Nullable Path path;
    private final byte[] bytes;

    private Part(String fileName, String mediaType, @Nullable Path path, byte[] bytes) {
        this.fileName = fileName;
        this.mediaType = mediaType;
        this.path = path;
        this.bytes = bytes;
    }

    static Part inMemory(String fileName, String mediaType, byte[] bytes) {
        return new Part(fileName, mediaType, null, bytes);
    }

    static Part onDisk(String fileName, String mediaType, Path path) {
        return new Part(fileName, mediaType, path, new byte[0]);
    }

    /** Whether it is a request in JSON, and not a table for the file reader, which a JSON list also is. */
    public boolean isJsonRequest() {
        if (mediaType.equals("application/json") || mediaType.endsWith("+json")) {
            return firstCharacter() != '[';
        }
        return UNSTATED.contains(mediaType) && firstCharacter() == '{';
    }

    public <T> T json(Limits limits, Json.Decoder<T> decoder) {
        return path == null ? Json.read(bytes, limits, decoder) : Json.read(open(), limits, decoder);
    }

    public Source source() {
        return path == null ? Source.of(fileName, bytes) : Source.of(fileName, path);
    }

    /** Passes over white space and a byte-order mark. */
    private int firstCharacter() {
        try (InputStream in = open()) {
            for (byte letter : in.readNBytes(4096)) {
                if (letter > ' ') {
                    return letter;
                }
            }
            return -1;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private InputStream open() {
        try {
            return path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
