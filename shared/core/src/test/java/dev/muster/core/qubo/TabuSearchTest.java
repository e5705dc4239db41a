package dev.muster.core.qubo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TabuSearchTest {
    @Test
    void findsTheMinimumOfSmallQubos() {
        for (int seed = 0; seed < 40; seed++) {
            Qubo qubo = random(seed % 13, seed);

            boolean[] found = TabuSearch.minimise(qubo, seed, Control.within(60_000));

            assertThat(qubo.energy(found)).isEqualTo(qubo.energy(FormulationTest.minimum(qubo)));
        }
    }

    @Test
    void endsByItsOwnRuleAfterTheSameWorkEachTime() {
        Qubo qubo = random(60, 1);
        AtomicInteger first = new AtomicInteger();
        AtomicInteger second = new AtomicInteger();

        boolean[] point = TabuSearch.minimise(qubo, 7, Control.within(3_600_000, () -> first.incrementAndGet() < 0));

        assertThat(TabuSearch.minimise(qubo, 7, Control.within(3_600_000, () -> second.incrementAndGet() < 0)))
                .isEqualTo(point);
        assertThat(second).hasValue(first.get());
    }

    @Test
    void stopsAtOnceWhenCancelledAndKeepsWhatItHas() {
        Qubo qubo = random(300, 2);
        AtomicInteger checks = new AtomicInteger();

        boolean[] found = TabuSearch.minimise(qubo, 0, Control.within(3_600_000, () -> checks.incrementAndGet() > 2));

        assertThat(checks).hasValueLessThanOrEqualTo(4);
        assertThat(qubo.energy(found)).isNegative();
    }

    @Test
    void theBuilderAddsUpRepeatsAndBothTriangles() {
        Qubo qubo = Qubo.builder(0)
                .add(2, 0, 3)
                .add(0, 2, 4)
                .add(0, 1, 1)
                .add(1, 0, -1)
                .add(1, 1, 2)
                .add(1, 1, 2)
                .build();

        assertThat(qubo.neighbours(0)).containsExactly(2);
        assertThat(qubo.weights(2)).containsExactly(7);
        assertThat(qubo.energy(new boolean[] {true, true, true})).isEqualTo(11);
    }

    private static Qubo random(int size, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Qubo.Builder qubo = Qubo.builder(size);
        for (int term = 0; term < size * size / 2; term++) {
            qubo.add(random.nextInt(size), random.nextInt(size), random.nextInt(-100, 101));
        }
        return qubo.build();
    }
}
