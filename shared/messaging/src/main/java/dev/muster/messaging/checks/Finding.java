package dev.muster.messaging.checks;

import java.util.Locale;

/** Something that is wrong with a cluster, and what to do about it. */
public record Finding(Check check, Severity severity, String fact, String remedy) {
    /** What was looked at. */
    public enum Check {
        CONNECTION,
        VERSION,
        SETTINGS,
        REPLICATION,
        PERMISSIONS,
        CLOCK,
        JOB;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** From the mildest to the gravest. */
    public enum Severity {
        /** Muster has changed a setting of its own topics or groups. */
        MENDED,
        WARNING,
        /** A problem that more brokers would end, so a service that is starting waits. */
        BLOCKED,
        PROBLEM;

        public boolean isProblem() {
            return this == BLOCKED || this == PROBLEM;
        }
    }

    @Override
    public String toString() {
        return fact + "; " + remedy;
    }
}
