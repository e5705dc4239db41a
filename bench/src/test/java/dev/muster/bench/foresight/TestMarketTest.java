package dev.muster.bench.foresight;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.bench.data.MadeUpMarket;
import dev.muster.cli.simulate.Periods;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TestMarketTest {
    private final MadeUpMarket madeUp = new MadeUpMarket(20, 0);

    @Test
    void noTaskOfTheFutureHalfIsInThePast() {
        Periods periods = TestMarket.periods(madeUp.tasks(20, 2, 4).toList(), 300, 7, 1);

        Set<String> past = periods.past().stream().map(Task::id).collect(Collectors.toSet());
        Set<String> future = periods.future().stream().map(Task::id).collect(Collectors.toSet());
        assertThat(past).hasSize(10).doesNotContainAnyElementsOf(future);
        assertThat(future).hasSize(10);
        assertThat(periods.future())
                .hasSize(300)
                .allMatch(task -> task.from().plusDays(6).equals(task.to()));
    }

    @Test
    void newcomersHaveIdsThatNoModelKnows() {
        Pool before = madeUp.pool(50).build();

        Pool after = TestMarket.withNewcomers(before, 1);

        assertThat(after.size()).isEqualTo(50);
        assertThat(after.experts().filter(expert -> before.indexOf(expert.id()) < 0))
                .hasSize(15);
    }
}
