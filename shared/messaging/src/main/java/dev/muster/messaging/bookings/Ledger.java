package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The bookings of one pool, as a pure function of its records in log order. It reads no clock: its time is the latest
 * timestamp of those records, so a replay expires the same holds. Not thread-safe.
 */
final class Ledger {
    /** Everything that a replay needs to go on from {@link #version}. */
    record Snapshot(long version, long time, long clearedAt, List<Booking> bookings, List<Withdrawal> withdrawals) {
        Snapshot {
            bookings = List.copyOf(bookings);
            withdrawals = List.copyOf(withdrawals);
        }
    }

    /** Hears of each booking that is made or changed. */
    interface Listener {
        void changed(@Nullable Booking before, Booking after);
    }

    private final Listener listener;
    /** Oldest first. */
    private final Map<String, Booking> byId = new LinkedHashMap<>();

    private final NavigableSet<Booking> holds =
            new TreeSet<>(Comparator.comparingLong(Booking::expiresAt).thenComparing(Booking::id));
    private final NavigableSet<Booking> ending =
            new TreeSet<>(Comparator.comparingLong(Booking::overAt).thenComparing(Booking::id));
    private final Map<Booking.State, Integer> counts = new EnumMap<>(Booking.State.class);
    private final Map<String, Withdrawal> withdrawals = new LinkedHashMap<>();
    private Calendar calendar = Calendar.EMPTY;
    private long version;
    private long time;
    private long clearedAt;
    private long work;
    private long staleSince = Long.MAX_VALUE;
    private long staleUpTo;

    Ledger(Listener listener) {
        this.listener = listener;
    }

    Ledger(Snapshot snapshot, Listener listener) {
        this(listener);
        version = snapshot.version();
        time = snapshot.time();
        clearedAt = snapshot.clearedAt();
        snapshot.bookings().forEach(booking -> put(null, booking));
        snapshot.withdrawals().forEach(withdrawal -> withdrawals.put(withdrawal.job(), withdrawal));
        work = 0;
    }

    /**
     * Decides the changes of one record. A writer plans each booking on top of those before it, so once one has gone
     * otherwise the rest are refused: they may have passed over an expert who is free after all.
     */
    List<Decision> apply(List<Change> changes, long timestamp, long newVersion) {
        version = newVersion;
        time = Math.max(time, timestamp);
        while (nextExpiry() <= time) {
            Booking hold = holds.first();
            put(hold, hold.withState(Booking.State.EXPIRED, hold.expiresAt(), version));
        }
        List<Decision> decisions = new ArrayList<>(changes.size());
        boolean asPlanned = true;
        for (Change change : changes) {
            work++;
            Decision decision;
            try {
                if (!asPlanned) {
                    throw new BadInputException(Decision.OVERTAKEN, "an earlier change of its record was not made");
                }
                decision = decide(change);
            } catch (BadInputException refusal) {
                decision = new Decision(List.of(), false, refusal, version);
                markStale();
            }
            asPlanned &= decision.isAsPlanned();
            decisions.add(decision);
        }
        return decisions;
    }

    Snapshot snapshot() {
        return new Snapshot(
                version, time, clearedAt, new ArrayList<>(byId.values()), new ArrayList<>(withdrawals.values()));
    }

    long version() {
        return version;
    }

    Calendar calendar() {
        return calendar;
    }

    long clearedAt() {
        return clearedAt;
    }

    int size() {
        return byId.size();
    }

    int count(Booking.State state) {
        return counts.getOrDefault(state, 0);
    }

    /** Rises with each change decided and each booking touched: what a replay of the same records would cost. */
    long work() {
        return work;
    }

    /** Since when the records name experts that the ledger does not, in a booking that was forgotten or refused. */
    long staleSince() {
        return staleSince;
    }

    void snapshotTaken(long ofVersion) {
        staleSince = ofVersion >= staleUpTo ? Long.MAX_VALUE : time;
    }

    long nextExpiry() {
        return holds.isEmpty() ? Long.MAX_VALUE : holds.first().expiresAt();
    }

    long earliestOver() {
        return ending.isEmpty() ? Long.MAX_VALUE : ending.first().overAt();
    }

    /** Null too for a booking of a pool that has since been deleted. */
    @Nullable
    Booking find(String id) {
        Booking booking = byId.get(id);
        return booking != null && booking.terms().poolVersion() >= clearedAt ? booking : null;
    }

    @Nullable
    Withdrawal withdrawal(String job) {
        return withdrawals.get(job);
    }

    private Decision decide(Change change) {
        if (change instanceof Change.Book book) {
            return book(book);
        }
        if (change instanceof Change.Replace replace) {
            return replace(replace);
        }
        if (change instanceof Change.Restore restore) {
            restore.bookings().stream()
                    .filter(booking -> find(booking.id()) == null)
                    .forEach(booking -> put(byId.get(booking.id()), booking.restored(restore.poolVersion(), version)));
        }
        if (change instanceof Change.Withdraw withdraw) {
            Booking booking = byId.get(withdraw.booking());
            if (booking != null && booking.wasReplacedBy(withdraw.withdrawal().job())) {
                return repeated(List.of(booking));
            }
            withdrawals.putIfAbsent(withdraw.withdrawal().job(), withdraw.withdrawal());
        }
        if (change instanceof Change.Confirm confirm) {
            Booking booking = existing(confirm.booking());
            booking.requireActive();
            return booking.state() == Booking.State.HELD
                    ? move(booking, Booking.State.CONFIRMED)
                    : repeated(List.of(booking));
        }
        if (change instanceof Change.Release release) {
            Booking booking = existing(release.booking());
            return booking.state().isActive() ? move(booking, Booking.State.RELEASED) : repeated(List.of(booking));
        }
        if (change instanceof Change.Clear clear) {
            clearedAt = Math.max(clearedAt, clear.poolVersion());
            byId.values().stream()
                    .filter(booking ->
                            booking.state().isActive() && booking.terms().poolVersion() < clearedAt)
                    .toList()
                    .forEach(booking -> move(booking, Booking.State.RELEASED));
        } else if (change instanceof Change.Tick tick && tick.forgetAfterMs() != null) {
            long horizon = time - tick.forgetAfterMs();
            withdrawals.values().removeIf(withdrawal -> withdrawal.expiresAt() <= horizon);
            while (!ending.isEmpty() && earliestOver() <= horizon) {
                forget(ending.first());
            }
        }
        return made(List.of());
    }

    private Decision book(Change.Book book) {
        List<Booking> earlier = book.drafts().stream()
                .map(draft -> byId.get(draft.id()))
                .filter(Objects::nonNull)
                .toList();
        if (!earlier.isEmpty()) {
            return repeated(earlier);
        }
        Calendar planned = calendar;
        for (Iterator<Change.Draft> drafts = book.drafts().iterator(); drafts.hasNext(); ) {
            Change.Draft draft = drafts.next();
            if (draft.terms().poolVersion() < clearedAt) {
                throw new BadInputException("unknown-pool", "the pool has been deleted");
            }
            requireFree(planned, draft.terms(), draft.lineup(), draft.lineup().members(), draft.capacities());
            planned = drafts.hasNext() ? draft.terms().plus(planned, draft.lineup(), 1) : planned;
        }
        boolean held = book.holdMs() > 0;
        List<Booking> bookings = book.drafts().stream()
                .map(draft -> new Booking(
                        draft.id(),
                        draft.terms(),
                        draft.lineup(),
                        held ? Booking.State.HELD : Booking.State.CONFIRMED,
                        time,
                        held ? time + book.holdMs() : 0,
                        time,
                        version,
                        List.of()))
                .toList();
        bookings.forEach(booking -> put(byId.get(booking.id()), booking));
        return made(bookings);
    }

    private Decision replace(Change.Replace replace) {
        Booking booking = existing(replace.booking());
        if (booking.wasReplacedBy(replace.replacement().job())) {
            return repeated(List.of(booking));
        }
        if (withdrawals.containsKey(replace.replacement().job()) || time >= replace.expiresAt()) {
            throw new BadInputException(Decision.OVERTAKEN, "its job has ended");
        }
        booking.requireActive();
        if (booking.replaced().size() != replace.earlier()) {
            throw new BadInputException(Decision.OVERTAKEN, "another member was replaced meanwhile");
        }
        List<String> newcomers = new ArrayList<>(replace.lineup().members());
        newcomers.removeAll(booking.lineup().members());
        requireFree(calendar, booking.terms(), replace.lineup(), newcomers, replace.capacities());
        Booking changed = booking.withLineup(replace.lineup(), replace.replacement(), time, version);
        put(booking, changed);
        return made(List.of(changed));
    }

    private static void requireFree(
            Calendar calendar, Terms terms, Lineup lineup, List<String> members, Map<String, Integer> capacities) {
        List<String> taken = new ArrayList<>(0);
        for (String member : members) {
            int capacity = capacities.getOrDefault(member, 0);
            Days full = capacity < terms.load()
                    ? null
                    : calendar.firstAbove(member, terms.days(lineup, member), capacity - terms.load());
            if (capacity < terms.load()) {
                taken.add(quote(member) + " has a capacity of " + capacity + ", which is below the load of "
                        + terms.load());
            } else if (full != null) {
                taken.add(quote(member) + " is booked " + full);
            }
        }
        if (!taken.isEmpty()) {
            throw new BadInputException(Decision.NOT_FREE, String.join("; ", taken));
        }
    }

    private Booking existing(String id) {
        Booking booking = find(id);
        if (booking == null) {
            throw Booking.unknown(String.valueOf(id));
        }
        return booking;
    }

    private Decision move(Booking booking, Booking.State state) {
        Booking moved = booking.withState(state, time, version);
        put(booking, moved);
        return made(List.of(moved));
    }

    private Decision made(List<Booking> bookings) {
        return new Decision(bookings, false, null, version);
    }

    private Decision repeated(List<Booking> bookings) {
        return new Decision(bookings, true, null, version);
    }

    private void put(@Nullable Booking before, Booking after) {
        boolean sameLoad = before != null
                && before.state().isActive()
                && after.state().isActive()
                && before.lineup().equals(after.lineup());
        if (before != null) {
            unlist(before, !sameLoad);
        }
        if (after.state().isActive() && !sameLoad) {
            calendar = after.terms().plus(calendar, after.lineup(), 1);
        }
        byId.put(after.id(), after);
        counts.merge(after.state(), 1, Integer::sum);
        if (after.state() == Booking.State.HELD) {
            holds.add(after);
        } else if (after.overAt() != Long.MAX_VALUE) {
            ending.add(after);
        }
        work++;
        listener.changed(before, after);
    }

    private void forget(Booking booking) {
        unlist(booking, true);
        byId.remove(booking.id());
        work++;
        markStale();
    }

    private void markStale() {
        staleSince = Math.min(staleSince, time);
        staleUpTo = version;
    }

    private void unlist(Booking booking, boolean withLoad) {
        (booking.state() == Booking.State.HELD ? holds : ending).remove(booking);
        counts.merge(booking.state(), -1, Integer::sum);
        if (withLoad && booking.state().isActive()) {
            calendar = booking.takenOff(calendar);
        }
    }
}
