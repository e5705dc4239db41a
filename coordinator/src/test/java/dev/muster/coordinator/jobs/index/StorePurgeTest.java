package dev.muster.coordinator.jobs.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorePurgeTest {
    private static final String MARK = "q7zk2vw9";
    private static final byte[] KEY = {9, 9};

    @TempDir
    Path folder;

    @Test
    void aDeletedValueLeavesTheFilesOnceAPurgeIsDue() throws IOException {
        try (Store store = Store.open(folder, KEY)) {
            store.purge(0);
            store.change(transaction -> {
                transaction.put(KEY, MARK.getBytes(ISO_8859_1));
                return KEY;
            });
        }
        try (Store store = Store.open(folder, KEY)) {
            store.change(transaction -> {
                transaction.delete(KEY);
                return KEY;
            });
            store.purge(3_600_000);
            assertThat(tables()).contains(MARK);

            store.purge(0);
            assertThat(tables()).doesNotContain(MARK);
        }
    }

    private String tables() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.list(folder.resolve("rocksdb"))) {
            for (Path table :
                    files.filter(file -> file.toString().endsWith(".sst")).toList()) {
                text.append(Files.readString(table, ISO_8859_1));
            }
        }
        return text.toString();
    }
}
