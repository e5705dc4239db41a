package dev.muster.messaging.worker;

import dev.muster.core.BadInputException;
import dev.muster.messaging.protocol.Lane;

/**
 * How much a worker takes at once. A slot is a consumer with a thread of its own.
 *
 * @param shortBudgetMs what a task gets in the fast and bulk lanes before it moves to the long one
 * @param chunksPerPoll how many chunks of batches a bulk slot takes at once
 */
public record WorkerSettings(int fastSlots, int bulkSlots, int longSlots, long shortBudgetMs, int chunksPerPoll) {
    public WorkerSettings {
        if (fastSlots < 1 || bulkSlots < 1 || longSlots < 1 || shortBudgetMs < 1 || chunksPerPoll < 1) {
            throw new BadInputException("invalid-setting", "a worker's slots and short budget must be at least 1");
        }
    }

    int slots(Lane lane) {
        return switch (lane) {
            case FAST -> fastSlots;
            case BULK -> bulkSlots;
            case LONG -> longSlots;
            case RETRY -> 1;
        };
    }

    int recordsPerPoll(Lane lane) {
        return switch (lane) {
            case FAST -> 256;
            case BULK -> chunksPerPoll;
            case LONG, RETRY -> 1;
        };
    }

    /** After this long, a slot of a short lane starts no more of its tasks, so that other slots can have them. */
    long turnMs() {
        return Math.max(250, 2 * shortBudgetMs);
    }
}
