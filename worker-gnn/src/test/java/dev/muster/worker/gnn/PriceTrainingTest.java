package dev.muster.worker.gnn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.prices.Policy;
import dev.muster.core.prices.PriceCache;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.models.ModelFormat;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.PricesSummary;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.tensor.Resources;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PriceTrainingTest {
    private static final LocalDate DAY = LocalDate.of(2027, 1, 1);
    private static final Options PRICES =
            Options.builder().foresight(true).timeLimitMs(600_000).build();
    private static final Pool POOL = pool(16, 6);

    private final ModelIndex index = new ModelIndex(100);
    private final GnnSolvers solvers = new GnnSolvers(
            Resources.DEFAULTS,
            index,
            model -> CompletableFuture.completedFuture(index.add(model)),
            new SimpleMeterRegistry());

    @AfterEach
    void close() {
        solvers.close();
    }

    @Test
    void aBusyMarketGetsPricesThatGainAndTheNextTrainingStartsFromThem() throws IOException {
        List<Task> tasks = tasks(600, 6, 20).map(Task.Builder::build).toList();

        StoredModel first = train(POOL, PRICES, tasks);
        StoredModel second = train(POOL, PRICES, tasks);

        PricesSummary summary = first.pricing().summary();
        assertThat(summary.scores()).containsOnlyKeys("none", "flat", "duals", "network");
        assertThat(summary.scores().get(summary.policy()))
                .isEqualTo(Collections.max(summary.scores().values()));
        assertThat(summary.scores().get("network"))
                .isGreaterThan(1.1 * summary.scores().get("none"));
        assertThat(summary.startedFrom()).isNull();
        assertThat(second.pricing().summary().startedFrom())
                .isEqualTo(first.info().id());
        assertThat(second.info().lossCurve().get(0))
                .isLessThan(first.info().lossCurve().get(0) / 5);
        assertThat(index.list()).containsExactly(second);
        StoredModel read = ModelFormat.decode(ModelFormat.header(), ModelFormat.body(second));
        assertThat(read.pricing()).usingRecursiveComparison().isEqualTo(second.pricing());
    }

    @Test
    void theNetworkPricesANewcomerByWhatTheyOfferAndAPatchedExpertAnew() {
        Control time = Control.within(600_000);
        PriceModel model = solvers.learnPrices(
                        POOL, PRICES, tasks(600, 6, 20).map(Task.Builder::build).toList(), time)
                .fit(Policy.NETWORK, time);
        PriceCache cache = new PriceCache(model, "m");
        Prices before = cache.on(POOL);
        int dearest =
                POOL.indices().boxed().max(Comparator.comparing(before::of)).orElseThrow();
        Expert star = POOL.expert(dearest);

        Pool changed = POOL.patched(new Patch(
                List.of(new Expert("twin", star.skills(), star.cost(), 1), Expert.of(star.id(), 10, "unheard of")),
                List.of(),
                List.of(),
                List.of()));
        Prices after = cache.on(changed);

        assertThat(after.of(changed.indexOf("twin"))).isPositive().isEqualTo(before.of(dearest));
        assertThat(after.of(changed.indexOf(star.id()))).isZero();
    }

    @Test
    void aQuietMarketGetsNoPrices() {
        StoredModel model =
                train(POOL, PRICES, tasks(100, 6, 1).map(Task.Builder::build).toList());

        assertThat(model.pricing().summary().policy()).isEqualTo("none");
        assertThat(model.pricing().model()).isEqualTo(PriceModel.FREE);
    }

    @Test
    void aModelServesOnlyItsOwnGoal() {
        Options coverage = PRICES.toBuilder().goal(Goal.COVERAGE).build();

        StoredModel model =
                train(POOL, coverage, tasks(300, 6, 8).map(Task.Builder::build).toList());

        assertThat(model.pricing().summary().expectedGain()).isPositive();
        assertThat(index.prices("local", coverage)).contains(model);
        assertThat(index.prices("local", PRICES)).isEmpty();
    }

    @Test
    void aLargePoolIsLearnedOnASampleAndPricedAsAWhole() {
        Pool large = pool(2500, 400);
        Control time = Control.within(600_000);
        List<Task> tasks = tasks(400, 400, 1500).map(Task.Builder::build).toList();

        Prices prices = solvers.learnPrices(large, PRICES, tasks, time)
                .fit(Policy.NETWORK, time)
                .on(large, "m");

        assertThat(large.indices()
                        .mapToDouble(prices::of)
                        .filter(price -> price > 0)
                        .distinct()
                        .count())
                .isGreaterThan(500);
    }

    @Test
    void aTrainingThatIsCancelledOrOutOfTimeStoresNothing() {
        List<Task> tasks = tasks(100, 6, 20).map(Task.Builder::build).toList();

        Result cancelled = solvers.trainPool("local", 0, POOL, PRICES, tasks, Control.within(600_000, () -> true));
        Result late = solvers.trainPool("local", 0, POOL, PRICES, tasks, Control.within(0));

        assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
        assertThat(late.reason()).contains("raise timeLimitMs");
        assertThat(index.list()).isEmpty();
    }

    @Test
    void tasksThatDoNotSuitThePoolFailTheTrainingAndStoreNothing() {
        Pool withoutFees = POOL.patched(
                new Patch(List.of(new Expert("new", List.of("s0"), null, 1)), List.of(), List.of(), List.of()));

        Result result = solvers.trainPool(
                withoutFees, PRICES, tasks(100, 6, 20).map(Task.Builder::build).toList());

        assertThat(result.status()).isEqualTo(Status.FAILED);
        assertThat(result.reason()).contains("needs a cost for every expert");
        assertThat(index.list()).isEmpty();
    }

    private StoredModel train(Pool pool, Options options, List<Task> tasks) {
        Result result = solvers.trainPool(pool, options, tasks);
        assertThat(result.status()).as(result.reason()).isEqualTo(Status.DONE);
        return index.find(result.report().storedModel()).orElseThrow();
    }

    private static Pool pool(int experts, int skills) {
        SplittableRandom random = new SplittableRandom(1);
        return Pool.of(IntStream.range(0, experts)
                .mapToObj(number -> new Expert("e" + number, skills(random, skills), (double) random.nextInt(5, 46), 1))
                .toArray(Expert[]::new));
    }

    private static Stream<Task.Builder> tasks(int count, int skills, int days) {
        SplittableRandom random = new SplittableRandom(2);
        return IntStream.range(0, count)
                .mapToObj(day -> Task.builder("t" + day, skills(random, skills))
                        .from(DAY.plusDays(day))
                        .to(DAY.plusDays(day + days - 1)));
    }

    private static List<String> skills(SplittableRandom random, int among) {
        return random.ints(random.nextInt(1, 5), 0, among)
                .distinct()
                .mapToObj(skill -> "s" + skill)
                .toList();
    }
}
