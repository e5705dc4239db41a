package dev.muster.worker.gnn.tensor;

import dev.muster.core.BadInputException;
import java.util.Locale;

/** Where tensors live: {@code auto}, {@code cpu}, {@code gpu} or {@code gpu:N}. */
public final class DeviceChoice {
    /** The first GPU if there is one, else the CPU. */
    public static final DeviceChoice AUTO = new DeviceChoice("auto");

    private final String name;

    private DeviceChoice(String name) {
        this.name = name;
    }

    /** Refuses any other text, and lists what is allowed. */
    public static DeviceChoice parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (!name.matches("auto|cpu|gpu(:[0-9]{1,3})?")) {
            throw new BadInputException(
                    "invalid-value",
                    "--device must be auto, cpu, gpu or gpu:N, but is " + BadInputException.quote(text));
        }
        return new DeviceChoice(name);
    }

    public boolean needsGpu() {
        return name.startsWith("gpu");
    }

    boolean allowsGpu() {
        return !name.equals("cpu");
    }

    int gpuNumber() {
        int colon = name.indexOf(':');
        return colon < 0 ? 0 : Integer.parseInt(name.substring(colon + 1));
    }

    @Override
    public String toString() {
        return name;
    }
}
