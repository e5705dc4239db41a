package dev.muster.messaging.worker;

import java.util.List;

/** What a kind of worker does with its work. One that is {@link AutoCloseable} is closed after the loop has stopped. */
@FunctionalInterface
public interface Handler {
    /**
     * Works on everything that one slot has taken, in any order or all at once. Every slot calls this from its own
     * thread.
     *
     * <p>It returns once each item has been finished, has failed, or was not allowed to {@link Work#start}. If it
     * throws, each item that it had started is tried again alone, and the rest are handed back.
     */
    void handle(List<Work> items);
}
