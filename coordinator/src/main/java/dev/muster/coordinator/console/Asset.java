package dev.muster.coordinator.console;

import dev.muster.coordinator.jobs.Sha256;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.zip.GZIPOutputStream;

/** A static file, ready to send. Browsers keep it but ask each time, so an upgrade never mixes old and new modules. */
final class Asset {
    private final String mediaType;
    private final Buffer plain;
    private final Buffer gzipped;
    private final String tag;

    Asset(String name, byte[] content) throws IOException {
        mediaType = switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "html" -> "text/html; charset=utf-8";
            case "js" -> "text/javascript; charset=utf-8";
            case "css" -> "text/css; charset=utf-8";
            case "svg" -> "image/svg+xml";
            default -> throw new IllegalArgumentException("no media type for " + name);
        };
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        plain = Buffer.buffer(content);
        gzipped = Buffer.buffer(packed.toByteArray());
        tag = '"' + HexFormat.of().formatHex(Sha256.start().digest(content), 0, 12) + '"';
    }

    void send(HttpServerRequest request) {
        HttpServerResponse response = request.response()
                .putHeader("Cache-Control", "no-cache")
                .putHeader("Vary", "Accept-Encoding")
                .putHeader("ETag", "W/" + tag);
        if (mentions(request, "If-None-Match", tag)) {
            response.setStatusCode(304).end();
        } else if (mentions(request, "Accept-Encoding", "gzip")) {
            response.putHeader("Content-Type", mediaType)
                    .putHeader("Content-Encoding", "gzip")
                    .end(gzipped);
        } else {
            response.putHeader("Content-Type", mediaType).end(plain);
        }
    }

    private static boolean mentions(HttpServerRequest request, String header, String text) {
        return request.headers().getAll(header).stream().anyMatch(value -> value.contains(text));
    }
}
