package dev.muster.system.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;

/** Waits with a limit that only a real fault reaches, even on a loaded machine. */
public final class Wait {
    public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("muster.test.wait", 240));

    private Wait() {}

    public static void until(String what, Callable<Boolean> condition) {
        Awaitility.await(what)
                .atMost(LIMIT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .dontCatchUncaughtExceptions()
                .until(condition);
    }

    /** The future's value, or its own exception. */
    public static <T> T of(CompletableFuture<T> future) {
        try {
            return future.copy().orTimeout(LIMIT.toSeconds(), TimeUnit.SECONDS).join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }
}
