package dev.muster.messaging.worker;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/** Log lines about one job, which carry its id as the field {@code job}. */
final class JobLogger {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerLoop.class);

    private JobLogger() {}

    static void log(Level level, String jobId, String format, Object argument) {
        if (LOG.isEnabledForLevel(level)) {
            MDC.put("job", jobId);
            LOG.atLevel(level).log(format, argument);
            MDC.remove("job");
        }
    }
}
