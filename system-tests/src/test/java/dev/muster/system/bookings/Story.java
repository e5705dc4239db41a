package dev.muster.system.bookings;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one caller did with one booking, and what they were told. Times are milliseconds by the machine's clock, which
 * the servers share. A call is repeated under its key until it is answered, so no outcome is in doubt.
 *
 * @param expiresAt {@link #NEVER} for a booking that was confirmed at once
 * @param steps the first is the booking itself
 */
record Story(String id, LocalDate from, LocalDate to, int load, long expiresAt, List<Step> steps) {
    static final long NEVER = Long.MAX_VALUE;

    enum Action {
        BOOK,
        CONFIRM,
        REPLACE,
        RELEASE
    }

    /** @param team the booking's members after the step */
    record Step(Action action, long sentAt, long answeredAt, boolean succeeded, Set<String> team) {}

    /** A time during which the expert was certainly booked, wherever within each call it took effect. */
    record Tenure(Story story, String expert, long start, long end) {}

    Set<String> team() {
        return steps.get(steps.size() - 1).team();
    }

    boolean did(Action action) {
        return steps.stream().anyMatch(step -> step.action() == action && step.succeeded());
    }

    boolean isConfirmed() {
        return expiresAt == NEVER || did(Action.CONFIRM);
    }

    List<Tenure> tenures() {
        long lapse = isConfirmed() ? NEVER : expiresAt;
        List<Tenure> tenures = new ArrayList<>();
        Map<String, Long> since = new HashMap<>();
        for (Step step : steps) {
            boolean released = step.action() == Action.RELEASE && step.succeeded();
            Set<String> staying = released ? Set.of() : step.team();
            since.forEach((expert, start) -> {
                if (!staying.contains(expert)) {
                    tenures.add(new Tenure(this, expert, start, Math.min(lapse, step.sentAt())));
                }
            });
            since.keySet().retainAll(staying);
            if (released) {
                break;
            }
            staying.forEach(expert -> since.putIfAbsent(expert, step.answeredAt()));
        }
        since.forEach((expert, start) -> tenures.add(new Tenure(this, expert, start, lapse)));
        tenures.removeIf(tenure -> tenure.start() >= tenure.end());
        return tenures;
    }
}
