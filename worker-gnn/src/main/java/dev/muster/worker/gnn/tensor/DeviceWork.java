package dev.muster.worker.gnn.tensor;

/** Work on the device that can pause after each step, so that short work need not wait for long. */
public interface DeviceWork {
    /** An estimate of the device's memory that it takes. */
    long bytes();

    /** Does a little, and returns whether there is more. */
    boolean step(Torch torch);

    /** Tells whoever waits for the work that it will not be finished. */
    void fail(Throwable cause);

    /** Frees its tensors. */
    void close();
}
