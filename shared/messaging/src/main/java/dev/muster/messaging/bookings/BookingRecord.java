package dev.muster.messaging.bookings;

import dev.muster.messaging.protocol.BoundMessages;
import java.util.List;
import java.util.Map;

/** The header of a blob in the bookings topic. */
sealed interface BookingRecord {
    Map<String, Class<? extends BookingRecord>> TYPES = Map.of("changes", Changes.class, "snapshot", Snapshot.class);

    String pool();

    /** Its body is a {@link ChangeList}. */
    record Changes(String pool) implements BookingRecord {}

    /** Its body is the {@link Ledger.Snapshot} of an earlier version, and lets every record up to that one go. */
    record Snapshot(String pool, long version) implements BookingRecord {}

    record ChangeList(List<Change> changes) {
        public ChangeList {
            changes = List.copyOf(changes);
        }
    }

    static BookingRecord decode(byte[] header) {
        return BoundMessages.decode(header, TYPES);
    }

    default byte[] encode() {
        return BoundMessages.encode(this instanceof Changes ? "changes" : "snapshot", this);
    }
}
