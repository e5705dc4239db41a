package dev.muster.messaging.backup;

import dev.muster.core.Pool;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.models.StoredModel;
import java.util.List;

/** A pool and all that belongs to it, but for jobs. Bookings and models are oldest first. */
public record PoolBackup(String name, Pool pool, List<Booking> bookings, List<StoredModel> models) {
    public PoolBackup {
        bookings = List.copyOf(bookings);
        models = List.copyOf(models);
    }
}
