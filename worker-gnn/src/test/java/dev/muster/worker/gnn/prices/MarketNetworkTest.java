package dev.muster.worker.gnn.prices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.market.DemandSampler;
import dev.muster.core.market.Market;
import dev.muster.core.market.Past;
import dev.muster.core.prices.DemandGraph;
import dev.muster.core.prices.PriceNetwork;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.Torch;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarketNetworkTest {
    private static final int WIDTH = 5;

    @Test
    void jobsGetThePricesThatTheDeviceWasTrainedOn() {
        LocalDate day = LocalDate.of(2027, 1, 1);
        Pool pool = dev.muster.worker.gnn.Market.POOL;
        List<Task> tasks = IntStream.range(0, 40)
                .mapToObj(number -> dev.muster.worker.gnn.Market.task(number).toBuilder()
                        .roles(List.of(new Role("lead", Profile.of("s1", "s2"), 2, true, 3)))
                        .from(day.plusDays(number))
                        .to(day.plusDays(number + 30))
                        .build())
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        DemandGraph demand = DemandSampler.sample(new Market(pool, Options.DEFAULTS), Past.of(tasks), 8, random);
        MarketGraph graph = new MarketGraph(pool, demand, true);
        MarketNetwork.Scaling scaling = MarketNetwork.Scaling.of(graph.nodes);
        float[] weights = new float[MarketNetwork.weightCount(WIDTH)];
        IntStream.range(0, weights.length).forEach(at -> weights[at] = (float) random.nextGaussian(0, 0.5));

        try (Torch torch = Torch.open(Resources.DEFAULTS)) {
            MarketNetwork onDevice = new MarketNetwork(torch, graph, scaling, WIDTH);
            NDArray loaded = torch.tensor(weights, weights.length);
            PriceNetwork inJava = new PriceNetwork(
                    demand,
                    WIDTH,
                    scaling.means(),
                    scaling.scales(),
                    onDevice.skillStates(loaded).toFloatArray(),
                    MarketNetwork.head(weights, WIDTH));

            float[] expected = onDevice.prices(loaded, false).toFloatArray();
            assertThat(expected)
                    .hasSize(pool.size())
                    .isNotEqualTo(onDevice.prices(loaded, true).toFloatArray());
            for (int row = 0; row < expected.length; row++) {
                assertThat(inJava.price(graph.nodes.get(row)) / demand.priceUnit())
                        .isCloseTo(expected[row], within(1e-3));
            }
        }
    }
}
