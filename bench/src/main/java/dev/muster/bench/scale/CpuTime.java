package dev.muster.bench.scale;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The CPU time that another process has used, in microseconds; NaN where the system does not tell. */
final class CpuTime {
    /** Linux cuts a thread's name to this. */
    private static final int NAME_LENGTH = 15;

    private CpuTime() {}

    static double micros(ProcessHandle process) {
        return process.info()
                .totalCpuDuration()
                .map(time -> time.toNanos() / 1e3)
                .orElse(Double.NaN);
    }

    /** Of the threads whose names start so. Only Linux tells. */
    static double micros(ProcessHandle process, String threadName) throws IOException {
        Path threads = Path.of("/proc", Long.toString(process.pid()), "task");
        if (!Files.exists(threads.resolveSibling("schedstat"))) {
            return Double.NaN;
        }
        String prefix = threadName.substring(0, Math.min(NAME_LENGTH, threadName.length()));
        long nanos = 0;
        try (DirectoryStream<Path> all = Files.newDirectoryStream(threads)) {
            for (Path thread : all) {
                try {
                    if (Files.readString(thread.resolve("comm")).startsWith(prefix)) {
                        nanos += Long.parseLong(
                                Files.readString(thread.resolve("schedstat")).split(" ", 2)[0]);
                    }
                } catch (NoSuchFileException ended) {
                    // Those that are asked for live as long as their process.
                }
            }
        }
        return nanos / 1e3;
    }
}
