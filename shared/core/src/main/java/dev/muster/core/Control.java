package dev.muster.core;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Tells one run of a solver when to stop, and hears of its progress. The clock starts when it is made. */
public final class Control {
    /** Hears of each better team, possibly on another thread than the one that solves. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Called on a solving thread, so it should be quick.
         *
         * @param team pool indices
         * @param bound no team has a greater value; infinite if unknown
         */
        void improved(int[] team, double bound);
    }

    private static final long LEAST_OVERTIME_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

    private final long startNanos;
    private final long limitNanos;
    private final BooleanSupplier cancelled;
    private final @Nullable Listener listener;

    private Control(long startNanos, long limitNanos, BooleanSupplier cancelled, @Nullable Listener listener) {
        this.startNanos = startNanos;
        this.limitNanos = limitNanos;
        this.cancelled = cancelled;
        this.listener = listener;
    }

    public static Control within(long limitMs) {
        return within(limitMs, () -> false);
    }

    /** Also stops once {@code cancelled} is true. It is asked often, from any thread, so it must be quick. */
    public static Control within(long limitMs, BooleanSupplier cancelled) {
        return new Control(System.nanoTime(), TimeUnit.MILLISECONDS.toNanos(limitMs), cancelled, null);
    }

    /** The same clock and cancellation with another listener, or none. */
    public Control listening(@Nullable Listener newListener) {
        return new Control(startNanos, limitNanos, cancelled, newListener);
    }

    /** A control for one phase of the run, which ends after this share of the remaining time. */
    public Control share(double share) {
        long elapsed = elapsedNanos();
        long remaining = Math.max(0, limitNanos - elapsed);
        return new Control(startNanos, elapsed + Math.min(remaining, (long) (remaining * share)), cancelled, listener);
    }

    /** A control with no listener for work that follows the solver's, with the remaining time or at least this much. */
    Control atLeast(long limitMs) {
        return new Control(
                System.nanoTime(), Math.max(remainingNanos(), TimeUnit.MILLISECONDS.toNanos(limitMs)), cancelled, null);
    }

    /** The same clock with a little more time, as a solver may use it all and its answer must still be explained. */
    Control withOvertime() {
        long overtime = Math.max(limitNanos / 25, LEAST_OVERTIME_NANOS);
        return new Control(startNanos, limitNanos + Math.min(overtime, Long.MAX_VALUE - limitNanos), () -> false, null);
    }

    /** The same control, which also counts as cancelled once {@code done} is true. */
    public Control until(BooleanSupplier done) {
        return new Control(startNanos, limitNanos, () -> done.getAsBoolean() || isCancelled(), listener);
    }

    public boolean shouldStop() {
        return isCancelled() || elapsedNanos() >= limitNanos;
    }

    public boolean isCancelled() {
        return cancelled.getAsBoolean();
    }

    public long elapsedNanos() {
        return System.nanoTime() - startNanos;
    }

    /** To the microsecond, as results report it. */
    public double elapsedMs() {
        return Math.rint(elapsedNanos() / 1e3) / 1e3;
    }

    public long remainingNanos() {
        return Math.max(0, limitNanos - elapsedNanos());
    }

    /** False lets a solver skip the work of preparing calls to {@link #improved}. */
    public boolean isListening() {
        return listener != null;
    }

    public void improved(int[] team, double bound) {
        if (listener != null) {
            listener.improved(team, bound);
        }
    }
}
