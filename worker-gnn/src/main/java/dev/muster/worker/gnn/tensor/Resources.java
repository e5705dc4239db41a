package dev.muster.worker.gnn.tensor;

import dev.muster.core.BadInputException;
import dev.muster.messaging.models.ModelIndex;

/**
 * What the GNN solvers of one process may use.
 *
 * @param threads how many CPU threads libtorch gives one tensor operation
 * @param memoryMib the most memory that tensors may take on the device, by estimate
 * @param maxModels the most models that the registry keeps
 */
public record Resources(DeviceChoice device, int threads, int memoryMib, int maxModels) {
    public static final int DEFAULT_MEMORY_MIB = 1024;
    public static final Resources DEFAULTS =
            new Resources(DeviceChoice.AUTO, 1, DEFAULT_MEMORY_MIB, ModelIndex.DEFAULT_MODELS);

    public Resources {
        within("--gnn-threads", threads, 1024);
        within("--gnn-memory", memoryMib, 1 << 20);
        within("--max-models", maxModels, ModelIndex.MOST_MODELS);
    }

    public long memoryBytes() {
        return (long) memoryMib << 20;
    }

    /** How much of graphs one caller may prepare ahead on the Java heap, by the same estimates. */
    public long preparedBytes() {
        return Math.min(memoryBytes(), Runtime.getRuntime().maxMemory()) / 4;
    }

    /** Refuses work that would not fit even alone. */
    public void checkFits(String what, long bytes) {
        if (bytes > memoryBytes()) {
            throw new BadInputException(
                    "too-large",
                    what + " needs at least " + ((bytes >> 20) + 1) + " MiB, and the limit (--gnn-memory) is "
                            + memoryMib + " MiB; use presolve, fewer starts, smaller layers, or solver auto");
        }
    }

    private static void within(String option, int value, int most) {
        if (value < 1 || value > most) {
            throw new BadInputException("invalid-value", option + " must be from 1 to " + most + ", but is " + value);
        }
    }
}
