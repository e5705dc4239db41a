package dev.muster.coordinator.http.exchange;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.streams.ReadStream;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's body, which unless it is small goes to disk and so costs no heap. Call {@link #discard} when done. */
public final class Upload {
    /** The name of the only part of a body that is not multipart. */
    private static final String BODY = "body";

    static final String SUFFIX = ".upload";

    private static final int SMALL_BYTES = 32 << 10;
    private static final int MOST_PARTS = 4;
    private static final int TAIL_BYTES = 1024;
    private static final Pattern BOUNDARY = Pattern.compile("(?i)boundary=\"?([^\";]+)");

    private final RoutingContext context;
    private final Path folder;
    private final LongConsumer sizeCheck;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final List<Future<Void>> writes = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final Promise<Upload> received = Promise.promise();
    private final String mediaType;
    private final boolean small;
    private long bytes;

    /** @param sizeCheck throws once a body of that many bytes is too large */
    Upload(RoutingContext context, Path folder, LongConsumer sizeCheck) {
        this.context = context;
        this.folder = folder;
        this.sizeCheck = sizeCheck;
        HttpServerRequest request = context.request();
        mediaType = mediaType(request.getHeader("Content-Type"));
        String length = request.getHeader("Content-Length");
        small = !isMultipart()
                && !request.headers().contains("Transfer-Encoding")
                && (length == null || Long.parseLong(length) <= SMALL_BYTES);
    }

    private static String mediaType(@Nullable String contentType) {
        return contentType == null ? "" : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    Future<Upload> receive() {
        HttpServerRequest request = context.request();
        begin(request);
        request.exceptionHandler(failure -> received.tryFail(broken()));

        if (isMultipart()) {
            receiveForm(request);
        } else if (isSmall()) {
            request.body().onFailure(failure -> received.tryFail(broken())).onSuccess(body -> {
                parts.put(BODY, Part.inMemory(BODY, mediaType, body.getBytes()));
                received.tryComplete(this);
            });
        } else {
            spool(BODY, BODY, mediaType, request);
            finish();
        }
        return received.future();
    }

    /** Whether the body is known to be quick to read. */
    public boolean isSmall() {
        return small;
    }

    /** The whole body, on a route that takes no form. */
    public Part body() {
        if (isMultipart()) {
            throw new Refusal(415, "unsupported-media-type", "this route takes JSON, not multipart/form-data");
        }
        return required(BODY);
    }

    public boolean isMultipart() {
        return mediaType.equals("multipart/form-data");
    }

    /** The whole body, or the form's file of this name. Files under unknown names are refused, never dropped. */
    public Part file(String name, String... optionalNames) {
        if (!isMultipart()) {
            return body();
        }
        List<String> known = new ArrayList<>(List.of(optionalNames));
        known.add(0, name);
        for (String given : parts.keySet()) {
            if (!known.contains(given)) {
                throw new BadInputException(
                        "unknown-field",
                        "unknown file " + quote(given) + "; the form takes " + String.join(", ", known));
            }
        }
        return required(name);
    }

    public @Nullable Part optional(String name) {
        return parts.get(name);
    }

    private Part required(String name) {
        Part part = parts.get(name);
        if (part == null) {
            throw new BadInputException("missing-field", "the form needs a file named " + name);
        }
        return part;
    }

    void discard() {
        if (!received.future().isComplete()) {
            received.fail("discarded");
        }
        if (files.isEmpty()) {
            return;
        }
        Future.join(writes)
                .onComplete(closed ->
                        files.forEach(path -> context.vertx().fileSystem().delete(path.toString())));
    }

    /** Vert.x waits for ever on a file that lacks its closing boundary, so this watches for that itself. */
    private void receiveForm(HttpServerRequest request) {
        Matcher boundary = BOUNDARY.matcher(request.getHeader("Content-Type"));
        if (!boundary.find()) {
            throw broken();
        }
        String closing = "--" + boundary.group(1) + "--";
        StringBuilder tail = new StringBuilder();
        request.setExpectMultipart(true)
                .uploadHandler(file -> spool(file.name(), file.filename(), mediaType(file.contentType()), file))
                .handler(piece -> {
                    fits(request.bytesRead());
                    tail.append(
                            piece.getString(Math.max(0, piece.length() - TAIL_BYTES), piece.length(), "ISO-8859-1"));
                    tail.delete(0, Math.max(0, tail.length() - TAIL_BYTES));
                })
                .endHandler(end -> {
                    if (tail.indexOf(closing) < 0) {
                        received.tryFail(broken());
                    }
                    finish();
                });
    }

    private static BadInputException broken() {
        return new BadInputException("invalid-body", "the body is cut short, or is not valid multipart data");
    }

    private void finish() {
        Future.all(writes).onComplete(all -> received.tryComplete(this), received::tryFail);
    }

    private void spool(String name, String fileName, String type, ReadStream<Buffer> source) {
        if (parts.containsKey(name) || parts.size() == MOST_PARTS) {
            received.tryFail(new BadInputException("invalid-body", "part " + quote(name) + " is one too many"));
        }
        if (received.future().isComplete()) {
            return;
        }
        Path path = folder.resolve(UUID.randomUUID() + SUFFIX);
        parts.put(name, Part.onDisk(fileName.isEmpty() ? name : fileName, type, path));
        files.add(path);
        source.pause();
        Future<AsyncFile> opened =
                context.vertx().fileSystem().open(path.toString(), new OpenOptions().setCreateNew(true));
        Promise<Void> ended = Promise.promise();
        received.future().onFailure(failure -> ended.tryComplete());
        writes.add(opened.compose(file -> {
            file.exceptionHandler(received::tryFail).drainHandler(drained -> source.resume());
            source.endHandler(end -> ended.tryComplete()).handler(piece -> {
                bytes += piece.length();
                if (fits(bytes)) {
                    file.write(piece).onFailure(received::tryFail);
                    if (file.writeQueueFull()) {
                        source.pause();
                    }
                }
            });
            source.resume();
            return ended.future().compose(end -> {
                source.resume();
                return file.close();
            });
        }));
    }

    /** A client that waits for leave to send is refused before it sends anything. */
    private void begin(HttpServerRequest request) {
        String encoding = request.getHeader("Content-Encoding");
        if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
            throw new Refusal(
                    415, "unsupported-media-type", "Content-Encoding " + quote(encoding) + " is not supported");
        }
        String length = request.getHeader("Content-Length");
        if (length != null) {
            sizeCheck.accept(Long.parseLong(length));
        }
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            request.response().writeContinue();
        }
    }

    private boolean fits(long size) {
        if (!received.future().isComplete()) {
            try {
                sizeCheck.accept(size);
            } catch (RuntimeException tooLarge) {
                received.fail(tooLarge);
            }
        }
        return !received.future().isComplete();
    }
}
