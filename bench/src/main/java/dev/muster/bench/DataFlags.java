package dev.muster.bench;

import dev.muster.bench.data.DataFolder;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.bench.data.MadeUpStaffing;
import dev.muster.cli.checks.Ranges;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a benchmark's pools and tasks. */
final class DataFlags {
    /** A pool with all of its tasks. */
    record Loaded(String name, Pool pool, List<Task> tasks) {
        boolean suits(Options options) {
            return pool.hasPairCosts() || !options.objective().needsPairCosts();
        }
    }

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "Uses each folder in or below DIR that has experts.csv, tasks.csv and perhaps edges.csv. Without it, the pool and tasks are made up.")
    private @Nullable Path data;

    @Option(names = "--sets", split = ",", paramLabel = "NAME", description = "Only the folders with these names.")
    private List<String> sets = List.of();

    @Option(names = "--task-count", paramLabel = "N", description = "The first N tasks of each set.")
    private int tasks = 100;

    @Option(
            names = "--made-up-experts",
            paramLabel = "N",
            description = "Their pairs cost the Jaccard distance times --default-pair-cost.")
    private int madeUpExperts = 1000;

    @Option(names = "--made-up-skills", paramLabel = "N", description = "How many skills there are in all.")
    private int madeUpSkills = 200;

    @Option(names = "--made-up-width", paramLabel = "N", description = "A task has from N to twice N skills.")
    private int madeUpWidth = 4;

    @Option(names = "--lambda", paramLabel = "X", description = "What covering a skill is worth.")
    private double lambda = 50;

    @Option(names = "--k", paramLabel = "N", description = "The most members under max-k-cover.")
    private int k = 3;

    @Option(names = "--default-pair-cost", paramLabel = "X", description = "The cost of a pair that has no edge.")
    private double defaultPairCost = 102;

    Options.Builder options(Objective objective) {
        return Options.builder().objective(objective).lambda(lambda).k(k);
    }

    int madeUpExperts() {
        return Ranges.positive("--made-up-experts", madeUpExperts);
    }

    int madeUpSkills() {
        return Ranges.positive("--made-up-skills", madeUpSkills);
    }

    List<Loaded> load() {
        return load(List.of("csv"), false);
    }

    /** Also reads sets in JSON lines, whose tasks may have roles and rules, and can make such a set up. */
    List<Loaded> loadForSpeed(boolean madeUpStaffing) {
        if (madeUpStaffing && data != null) {
            throw new BadInputException("invalid-value", "--staffing makes its data up, so it cannot go with --data");
        }
        return load(List.of("csv", "jsonl"), madeUpStaffing);
    }

    private List<Loaded> load(List<String> extensions, boolean madeUpStaffing) {
        Ranges.positive("--task-count", tasks);
        if (data != null) {
            return DataFolder.under(data, sets, extensions).stream()
                    .map(folder -> new Loaded(folder.name(), folder.pool(defaultPairCost), folder.tasks()))
                    .toList();
        }
        MadeUpMarket market = new MadeUpMarket(madeUpSkills(), 0);
        MadeUpStaffing staffing = new MadeUpStaffing(market);
        Pool pool = (madeUpStaffing ? staffing.pool(madeUpExperts()) : market.pool(madeUpExperts()))
                .jaccardScale(defaultPairCost)
                .build();
        return List.of(new Loaded(
                "made-up",
                pool,
                market.tasks(tasks, Ranges.positive("--made-up-width", madeUpWidth), 2 * madeUpWidth)
                        .map(task -> madeUpStaffing ? staffing.mixed(task) : task)
                        .toList()));
    }

    List<Task> first(List<Task> all) {
        return all.subList(0, Math.min(tasks, all.size()));
    }
}
