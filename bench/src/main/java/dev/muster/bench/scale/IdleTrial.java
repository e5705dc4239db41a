package dev.muster.bench.scale;

import java.time.Duration;

/** What {@code up} costs while nobody uses it. */
final class IdleTrial {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private IdleTrial() {}

    /** The first minute is left out, in which the JIT compiler is still at the code of the start. */
    static void run(Processes processes, Figures figures) throws Exception {
        Client up = processes.up().awaitReady();
        Thread.sleep(MINUTE.toMillis());
        double before = CpuTime.micros(up.process());
        Thread.sleep(MINUTE.toMillis());
        double micros = CpuTime.micros(up.process()) - before;
        figures.add("an idle up, in its second minute", 100 * micros / (MINUTE.toNanos() / 1e3), "% of a core");
    }
}
