package dev.muster.messaging.protocol;

import java.util.Map;

/** Another system's wish to confirm or release a booking, as a record of the holds topic. */
public sealed interface BookingOrder {
    String pool();

    record Confirm(String pool, String booking) implements BookingOrder {}

    record Release(String pool, String booking) implements BookingOrder {}

    /** Reads an order, or throws a {@link BadInputException}. */
    static BookingOrder decode(byte[] message) {
        return BoundMessages.<BookingOrder>decode(message, Map.of("confirm", Confirm.class, "release", Release.class));
    }
}
