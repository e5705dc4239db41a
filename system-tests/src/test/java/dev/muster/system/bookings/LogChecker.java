package dev.muster.system.bookings;

import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Booking.State;
import dev.muster.messaging.bookings.Bookings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Hears every change to one pool's bookings in the log's order, and so sees faults too brief for a caller to notice. */
final class LogChecker implements Bookings.Listener {
    private final String pool;
    private final Map<Map.Entry<String, Integer>, Integer> loadByExpertAndDay = new HashMap<>();
    private final List<String> faults = new ArrayList<>();
    private int bookings;

    LogChecker(String pool) {
        this.pool = pool;
    }

    @Override
    public synchronized void changed(String ofPool, Booking before, Booking after) {
        if (!ofPool.equals(pool)) {
            return;
        }
        if (before == null) {
            bookings++;
        } else {
            boolean late = before.state() == State.HELD && after.changedAt() >= before.expiresAt();
            if (!before.state().isActive() || (late && after.state().isActive())) {
                faults.add("changed after its end: " + before + " to " + after);
            }
            add(before, -1);
        }
        add(after, 1);
    }

    synchronized List<String> faults() {
        return faults.stream().limit(10).toList();
    }

    synchronized int bookings() {
        return bookings;
    }

    private void add(Booking booking, int sign) {
        if (!booking.state().isActive()) {
            return;
        }
        for (String expert : booking.lineup().members()) {
            for (int day = booking.terms().firstDay(); day <= booking.terms().lastDay(); day++) {
                int load = loadByExpertAndDay.merge(
                        Map.entry(expert, day), sign * booking.terms().load(), Integer::sum);
                if (sign > 0 && load > Roster.capacity(expert)) {
                    faults.add("over capacity: " + expert + " on " + LocalDate.ofEpochDay(day) + " by " + booking.id());
                }
            }
        }
    }
}
