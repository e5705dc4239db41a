package dev.muster.coordinator.jobs;

/** The request is sound, but cannot be served now. */
public final class TryLaterException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean queueFull;

    private TryLaterException(boolean queueFull, String detail) {
        super(detail, null, false, false);
        this.queueFull = queueFull;
    }

    public static TryLaterException unavailable(String detail) {
        return new TryLaterException(false, detail);
    }

    static TryLaterException queueFull(String detail) {
        return new TryLaterException(true, detail);
    }

    public boolean isQueueFull() {
        return queueFull;
    }
}
