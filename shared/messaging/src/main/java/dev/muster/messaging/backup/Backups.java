package dev.muster.messaging.backup;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.models.ModelFormat;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.StoredModel;
import dev.muster.messaging.pools.StoredPool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Takes pools out of a deployment and puts them into one, while it runs. Every method blocks. */
public final class Backups implements AutoCloseable {
    private final Cluster cluster;
    private final ModelTopic models;

    public Backups(Cluster cluster) {
        this.cluster = cluster;
        models = ModelTopic.follow(cluster);
        cluster.caughtUp().join();
        models.caughtUp().join();
    }

    /** Every pool's name. Those that this release cannot read are among them, so that none is left out unnoticed. */
    public List<String> names() {
        return Stream.concat(
                        cluster.pools().list().stream().map(StoredPool::name),
                        cluster.pools().needingUpgrade().stream())
                .sorted()
                .toList();
    }

    public PoolBackup take(String name) {
        StoredPool stored = cluster.pools()
                .latest(name)
                .join()
                .orElseThrow(() -> new BadInputException("unknown-pool", "unknown pool " + quote(name)));
        long deletedAt = cluster.pools().deletedAt(name);
        cluster.bookings().sync().join();
        List<Booking> bookings = cluster.bookings().list(name).stream()
                .filter(booking -> booking.terms().poolVersion() >= deletedAt)
                .toList();
        List<StoredModel> ofPool = new ArrayList<>(models.index().list());
        ofPool.removeIf(
                model -> !model.info().pool().equals(name) || model.info().poolVersion() < deletedAt);
        Collections.reverse(ofPool);
        return new PoolBackup(name, stored.pool(), bookings, ofPool);
    }

    /**
     * Makes a pool that does not exist. The roster goes last, so nobody can be booked before the calendar is whole, and
     * an import that was cut off can be run again.
     */
    public void restore(PoolBackup backup) throws IOException {
        String name = backup.name();
        // What is older than a deletion of the name is cleared away, so all must be as new as that.
        long version = cluster.pools().deletedAt(name);
        cluster.bookings().clear(name, version).join();
        for (int first = 0; first < backup.bookings().size(); first += BackupFile.BOOKINGS_AN_ENTRY) {
            Change restore = new Change.Restore(BackupFile.entryFrom(backup.bookings(), first), version);
            cluster.bookings().change(name, restore).join();
        }
        models.delete(model -> model.info().pool().equals(name));
        for (StoredModel model : backup.models()) {
            models.store(ModelFormat.onVersion(model, version)).join();
        }
        cluster.pools().put(name, backup.pool()).join();
    }

    @Override
    public void close() {
        models.close();
    }
}
