package dev.muster.system.bookings;

import dev.muster.system.bookings.Servers.Kind;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BookingFaultsTest {
    @Test
    void nobodyIsBookedTwiceAndNoBookingIsLostWhileProcessesFail() throws IOException {
        try (Servers servers = new Servers();
                Rush rush = new Rush(servers, 0)) {
            rush.freeze(Kind.WORKER, 0);
            rush.kill(Kind.WORKER, 1);
            rush.kill(Kind.COORDINATOR, 1);
            rush.kill(Kind.BROKER, 0);
            rush.verify();
        }
    }
}
