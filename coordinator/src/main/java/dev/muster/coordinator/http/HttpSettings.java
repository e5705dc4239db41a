package dev.muster.coordinator.http;

import dev.muster.formats.Limits;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the API listens, whom it lets in, and how much it takes from them.
 *
 * @param port 0 for any free one
 * @param openToAll whether it may listen beyond loopback with no API key
 * @param allowedHosts names of this server besides {@code localhost}; they matter only with no API key
 * @param tls null for plain HTTP
 * @param jobBytes the largest body of a single job or a patch, each of which is held in memory whole
 */
public record HttpSettings(
        String host,
        int port,
        List<ApiKey> apiKeys,
        boolean openToAll,
        Set<String> allowedHosts,
        @Nullable Tls tls,
        Limits limits,
        long jobBytes) {
    public static final long DEFAULT_JOB_BYTES = 16 << 20;

    /** Two PEM files: the certificate chain and its private key. */
    public record Tls(Path certificate, Path key) {}
}
