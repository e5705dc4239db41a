package dev.muster.bench.scale;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Makes a bounded number of calls and times them. */
final class Load {
    private static final int CALLERS = 64;

    /** One call, which blocks until it is answered. */
    interface Call {
        void make(int number) throws Exception;
    }

    /** In milliseconds. */
    record Latency(double p50, double p99, int calls) {}

    private Load() {}

    /** Times each call from when it was due, not from when it was made, so that a stall counts against all that it delays. */
    static Latency atRate(int perSecond, int most, BooleanSupplier goOn, Call call)
            throws InterruptedException, ExecutionException {
        ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
        try {
            List<Future<Long>> calls = new ArrayList<>();
            long start = System.nanoTime();
            for (int next = 0; next < most && (next == 0 || goOn.getAsBoolean()); next++) {
                int number = next;
                long due = start + number * 1_000_000_000L / perSecond;
                while (System.nanoTime() < due) {
                    LockSupport.parkNanos(due - System.nanoTime());
                }
                calls.add(callers.submit(() -> {
                    call.make(number);
                    return System.nanoTime() - due;
                }));
            }
            long[] nanos = new long[calls.size()];
            for (int at = 0; at < nanos.length; at++) {
                nanos[at] = calls.get(at).get();
            }
            Arrays.sort(nanos);
            return new Latency(
                    nanos[nanos.length / 2] / 1e6, nanos[(int) Math.ceil(nanos.length * 0.99) - 1] / 1e6, nanos.length);
        } finally {
            callers.shutdownNow();
        }
    }

    /** Calls a second, when one caller makes them all. */
    static double oneByOne(int count, Call call) throws Exception {
        long start = System.nanoTime();
        for (int number = 0; number < count; number++) {
            call.make(number);
        }
        return count * 1e9 / (System.nanoTime() - start);
    }

    /** Calls a second, when each caller makes its next call as soon as the last is answered. */
    static double flatOut(int count, Call call) throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        atRate(Integer.MAX_VALUE, count, () -> true, call);
        return count * 1e9 / (System.nanoTime() - start);
    }
}
