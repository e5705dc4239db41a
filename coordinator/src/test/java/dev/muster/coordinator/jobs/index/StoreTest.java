package dev.muster.coordinator.jobs.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
    private static final byte[] PREFIX = {'k'};
    private static final int KEYS = 12;

    @TempDir
    Path folder;

    private int nextOnceOnly = KEYS;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void actsAsASortedMapWhetherAChangeIsInItsTransactionTheHeapOrTheDatabase(int seed) {
        Random random = new Random(seed);
        TreeMap<Integer, byte[]> model = new TreeMap<>();
        for (int opening = 0; opening < 3; opening++) {
            try (Store store = Store.open(folder, PREFIX)) {
                assertScans(store, model);
                for (int step = 0; step < 150; step++) {
                    if (random.nextInt(8) == 0) {
                        Map<Integer, byte[]> lost = new TreeMap<>(model);
                        assertThatThrownBy(() -> store.change(transaction -> {
                                    change(transaction, lost, random);
                                    throw new IllegalStateException("undone");
                                }))
                                .hasMessage("undone");
                    } else {
                        store.change(transaction -> change(transaction, model, random));
                    }
                    int asked = random.nextInt(nextOnceOnly);
                    assertThat(store.get(key(asked))).isEqualTo(model.get(asked));
                    if (random.nextInt(25) == 0) {
                        assertScans(store, model);
                    }
                }
            }
        }
    }

    private Map<Integer, byte[]> change(Store.Transaction transaction, Map<Integer, byte[]> model, Random random) {
        for (int left = random.nextInt(6); left > 0; left--) {
            int kind = random.nextInt(5);
            int number = kind == 3
                    ? nextOnceOnly++
                    : kind == 4 ? nextOnceOnly - 1 - random.nextInt(4) : random.nextInt(KEYS);
            if (kind == 4 && number >= KEYS) {
                transaction.withdraw(key(number));
                model.remove(number);
            } else if (kind == 0) {
                transaction.delete(key(number));
                model.remove(number);
            } else {
                // Some are empty like the marks of deletion, and some fill the heap's share.
                byte[] value = new byte[random.nextInt(20) == 0 ? 400_000 : random.nextInt(3)];
                Arrays.fill(value, (byte) random.nextInt());
                transaction.put(key(number), value);
                model.put(number, value);
            }
            assertThat(transaction.get(key(number))).isEqualTo(model.get(number));
        }
        assertThat(transaction.keys(PREFIX).stream()
                        .map(key -> Keys.number(key, 1))
                        .toList())
                .isEqualTo(model.keySet().stream().toList());
        return model;
    }

    private static void assertScans(Store store, Map<Integer, byte[]> model) {
        Map<Integer, byte[]> scanned = new TreeMap<>();
        store.scan(PREFIX, PREFIX, (key, value) -> scanned.put(Keys.number(key, 1), value) == null);
        assertThat(scanned.keySet()).isEqualTo(model.keySet());
        scanned.forEach((number, value) -> assertThat(value).isEqualTo(model.get(number)));
    }

    private static byte[] key(int number) {
        return new byte[] {'k', 0, 0, (byte) (number >> 8), (byte) number};
    }
}
