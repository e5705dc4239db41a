package dev.muster.messaging.kafka;

import java.time.Duration;
import java.util.concurrent.ThreadFactory;

/** Named daemon threads, and waits that keep an interrupt for the caller's caller. */
public final class Threads {
    private Threads() {}

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(work, "muster-" + name);
            thread.setDaemon(true);
            return thread;
        };
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    public static void join(Thread thread, Duration limit) {
        try {
            thread.join(Math.max(1, limit.toMillis()));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
