package dev.muster.messaging;

import dev.muster.core.BadInputException;
import dev.muster.messaging.pools.PoolRecords;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import java.util.function.BooleanSupplier;

/** Any bytes in any topic are either understood or refused, and what is understood survives being written again. */
public final class MessageFuzzer {
    private MessageFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        refusable(() -> {
            Request request = Request.decode(bytes, 0);
            readsBack(() -> Request.decode(request.encode(), 0).tasks().equals(request.tasks()));
        });
        refusable(() -> {
            JobEvent event = JobEvent.decode(bytes);
            byte[] again = event.encode();
            readsBack(() -> JobEvent.decode(again).getClass() == event.getClass());
        });
        refusable(() -> Cancel.decode(bytes));
        refusable(() -> PoolRecords.readHeader(bytes));
        PoolRecords.readRecord(bytes);
    }

    private static void refusable(Runnable decoding) {
        try {
            decoding.run();
        } catch (BadInputException refusal) {
            // The one failure that readers expect.
        }
    }

    private static void readsBack(BooleanSupplier same) {
        try {
            if (!same.getAsBoolean()) {
                throw new AssertionError("a message changed when it was written again");
            }
        } catch (BadInputException refusal) {
            throw new AssertionError("Muster refuses what it wrote", refusal);
        }
    }
}
