package dev.muster.coordinator.http;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Caller;
import dev.muster.coordinator.http.exchange.Refusal;
import io.netty.util.NetUtil;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides who gets in. With API keys, whoever has one; with none, anyone but a web page of another origin. */
final class AccessControl {
    private static final String BEARER = "Bearer ";

    private final List<ApiKey> keys;
    private final Set<String> allowedHosts;

    AccessControl(HttpSettings settings) {
        keys = settings.apiKeys();
        allowedHosts = settings.allowedHosts().stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** For every route but the probes. A browser never sends a key unasked, so with keys there is nothing to check. */
    void checkOrigin(RoutingContext context) {
        if (keys.isEmpty()) {
            checkHost(context.request().authority());
            checkSameOrigin(context.request());
        }
        context.next();
    }

    /** For every route of the API. */
    void identify(RoutingContext context) {
        Caller caller = keys.isEmpty() ? visitor(context.request()) : keyHolder(context.request());
        caller.attachTo(context);
        context.next();
    }

    /** A page can point its own name at this machine, and would then count as the same origin. An address cannot. */
    private void checkHost(@Nullable HostAndPort authority) {
        String host = authority == null ? "localhost" : authority.host().toLowerCase(Locale.ROOT);
        boolean address = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
        if (!address && !host.equals("localhost") && !allowedHosts.contains(host)) {
            throw new Refusal(
                    403,
                    "forbidden-host",
                    "Host " + quote(host)
                            + " is not a name of this server; add it with --allowed-host, or set an API key");
        }
    }

    private static void checkSameOrigin(HttpServerRequest request) {
        String origin = request.getHeader("Origin");
        String host = request.getHeader("Host");
        // Either scheme, because a proxy may end TLS.
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw foreignPage("Origin " + quote(origin));
        }
    }

    /** A browser sends no Origin for an image or a script, but it does say whose page asked. */
    private static Caller visitor(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null && !site.equals("same-origin") && !site.equals("none")) {
            throw foreignPage("Sec-Fetch-Site " + quote(site));
        }
        return Caller.UNLIMITED;
    }

    private Caller keyHolder(HttpServerRequest request) {
        String authorization = request.getHeader("Authorization");
        String offered = authorization != null && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
                ? authorization.substring(BEARER.length()).strip()
                : request.getHeader("X-API-Key");
        if (offered == null) {
            throw new Refusal(401, "unauthorized", "send an API key as Authorization: Bearer KEY");
        }
        byte[] digest = ApiKey.digest(offered);
        Caller caller = null;
        // No early exit: the time taken must not depend on which key matched.
        for (ApiKey key : keys) {
            if (key.matches(digest)) {
                caller = key.caller();
            }
        }
        if (caller == null) {
            throw new Refusal(401, "unauthorized", "the API key is not known");
        }
        return caller;
    }

    private static Refusal foreignPage(String evidence) {
        return new Refusal(
                403, "forbidden-origin", "a web page of another origin may not use this server (" + evidence + ")");
    }
}
