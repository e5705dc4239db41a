package dev.muster.coordinator.console;

import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The console's page and the files that it loads. They hold no user's data, so they need no API key. */
public final class Console {
    /** Nothing inline and nothing from another host. Swagger UI's style sheet has its icons as data URLs. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final Pattern OWN_FILE = Pattern.compile("[a-z]+/[a-z-]+\\.(js|css|svg)");

    private static final Map<String, WebJarFile> LIBRARIES = Map.of(
            "lib/echarts.js", new WebJarFile("org.webjars.npm", "echarts", "dist/echarts.min.js"),
            "lib/swagger-ui.js", new WebJarFile("org.webjars", "swagger-ui", "swagger-ui-bundle.js"),
            "lib/swagger-ui.css", new WebJarFile("org.webjars", "swagger-ui", "swagger-ui.css"));

    private record WebJarFile(String group, String artifact, String path) {
        /** A WebJar keeps its files under its version, which is left to the pom alone to state. */
        @Nullable
        URL locate() throws IOException {
            String described = "/META-INF/maven/" + group + "/" + artifact + "/pom.properties";
            Properties pom = new Properties();
            try (InputStream in = Objects.requireNonNull(Console.class.getResourceAsStream(described), described)) {
                pom.load(in);
            }
            return Console.class.getResource(
                    String.join("/", "/META-INF/resources/webjars", artifact, pom.getProperty("version"), path));
        }
    }

    /** Holds only files that exist, so requests cannot make it grow. */
    private final Map<String, Asset> loaded = new ConcurrentHashMap<>();

    /** Answers {@code GET /}. A view's address is the URL's fragment, so one page serves them all. */
    public void page(RoutingContext context) {
        serve(context, "index.html", () -> Console.class.getResource("index.html"));
    }

    /** Answers {@code GET /assets/{folder}/{file}}. */
    public void asset(RoutingContext context) {
        String name = context.pathParam("folder") + "/" + context.pathParam("file");
        WebJarFile library = LIBRARIES.get(name);
        if (library != null) {
            serve(context, name, library::locate);
        } else if (OWN_FILE.matcher(name).matches()) {
            serve(context, name, () -> Console.class.getResource(name));
        } else {
            context.fail(404);
        }
    }

    private void serve(RoutingContext context, String name, Callable<@Nullable URL> location) {
        context.response().putHeader("Content-Security-Policy", POLICY);
        Asset known = loaded.get(name);
        if (known != null) {
            known.send(context.request());
            return;
        }
        context.vertx()
                .executeBlocking(() -> load(name, location.call()), false)
                .onFailure(context::fail)
                .onSuccess(found -> {
                    if (found) {
                        serve(context, name, location);
                    } else {
                        context.fail(404);
                    }
                });
    }

    private boolean load(String name, @Nullable URL location) throws IOException {
        if (location == null) {
            return false;
        }
        try (InputStream in = location.openStream()) {
            loaded.put(name, new Asset(name, in.readAllBytes()));
            return true;
        }
    }
}
