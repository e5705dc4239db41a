package dev.muster.core.market;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Skills;
import dev.muster.core.prices.DemandGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the {@link DemandGraph} of a past. Its size is bounded, however many tasks and skills there were. */
public final class DemandSampler {
    private static final int MOST_SKILLS = 10_000;
    private static final int MOST_SAMPLED = 40_000;
    private static final int MOST_SKILLS_OF_A_REQUEST = 32;

    /** A task's skills or a role's, and how many of it the task has. */
    private record Want(Task task, @Nullable Role role, List<String> keys, int copies) {}

    private final Pool pool;
    private final Options options;
    /** By the pool's name for a skill, or by its key if nobody has it: who asked, once for each copy. */
    private final Map<String, List<Want>> asking = new LinkedHashMap<>();

    private final Map<String, String> names = new HashMap<>();
    private final Map<String, Integer> positions = new HashMap<>();

    private DemandSampler(Market market) {
        pool = market.pool();
        options = market.options();
    }

    /** The graph with up to so many requests for each skill. */
    public static DemandGraph sample(Market market, Past past, int perSkill, SplittableRandom random) {
        DemandSampler sampler = new DemandSampler(market);
        for (Task task : past.tasks()) {
            sampler.add(new Want(task, null, task.skillKeys(), 1));
            for (Role role : task.roles()) {
                List<String> keys =
                        role.profile().skills().stream().map(Skills::key).toList();
                sampler.add(new Want(task, role, keys, role.count()));
            }
        }
        return sampler.graph(past, perSkill, random);
    }

    private void add(Want want) {
        for (String key : want.keys()) {
            asking.computeIfAbsent(name(key), unused -> new ArrayList<>())
                    .addAll(Collections.nCopies(want.copies(), want));
        }
    }

    private String name(String key) {
        return names.computeIfAbsent(key, unused -> {
            int number = pool.skillNumber(key);
            return number < 0 ? key : Skills.key(pool.skillName(number));
        });
    }

    private DemandGraph graph(Past past, int perSkill, SplittableRandom random) {
        List<Map.Entry<String, List<Want>>> commonest = asking.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
                .limit(MOST_SKILLS)
                .toList();
        commonest.forEach(entry -> positions.put(entry.getKey(), positions.size()));
        double load = past.tasks().stream().mapToInt(Arrival::load).average().orElseThrow();
        List<DemandGraph.Skill> skills = new ArrayList<>();
        List<DemandGraph.Request> requests = new ArrayList<>();
        IdentityHashMap<Want, Integer> placed = new IdentityHashMap<>();
        for (Map.Entry<String, List<Want>> entry : commonest) {
            List<Want> wants = entry.getValue();
            int[] sample = new int[Math.min(wants.size(), Math.min(perSkill, MOST_SAMPLED / commonest.size()))];
            for (int at = 0; at < sample.length; at++) {
                Collections.swap(wants, at, random.nextInt(at, wants.size()));
                sample[at] = placed.computeIfAbsent(wants.get(at), want -> {
                    requests.add(request(want));
                    return requests.size() - 1;
                });
            }
            double aDay = past.tasksADay() * wants.size() / past.tasks().size();
            skills.add(new DemandGraph.Skill(
                    entry.getKey(), (float) (aDay / Math.max(load, capacity(entry.getKey()))), sample));
        }
        double prize = requests.stream()
                .flatMapToDouble(
                        request -> IntStream.range(0, request.prizes().length).mapToDouble(at -> request.prizes()[at]))
                .average()
                .orElse(0);
        double fee = pool.indices().mapToDouble(pool::fee).average().orElse(0);
        return new DemandGraph(
                skills,
                requests,
                options.goal() == Goal.VALUE && options.objective().countsFees(),
                options.objective().needsPairCosts(),
                prize > 0 ? prize : 1,
                past.tasks().stream().mapToDouble(Arrival::loadDays).average().orElseThrow(),
                load,
                fee > 0 ? fee : 1);
    }

    private double capacity(String key) {
        Holders holders = pool.holders(pool.skillNumber(key));
        return IntStream.range(0, holders.size())
                .mapToDouble(rank -> pool.capacity(holders.expert(rank)))
                .sum();
    }

    private DemandGraph.Request request(Want want) {
        Task task = want.task();
        Role role = want.role();
        List<String> spellings = role == null ? task.skills() : role.profile().skills();
        Map<String, Double> asked =
                role == null ? task.levels() : role.profile().levels();
        int[] kept = IntStream.range(0, spellings.size())
                .filter(at -> positions.containsKey(name(want.keys().get(at))))
                .limit(MOST_SKILLS_OF_A_REQUEST)
                .toArray();
        int[] skills = new int[kept.length];
        float[] prizes = new float[kept.length];
        float[] levels = new float[kept.length];
        for (int at = 0; at < kept.length; at++) {
            double weight = role == null ? task.weight(kept[at]) : role.weight() / kept.length;
            skills[at] = requireNonNull(positions.get(name(want.keys().get(kept[at]))));
            prizes[at] = finite(options.goal() == Goal.VALUE ? options.lambda() * weight : weight);
            levels[at] = finite(asked.getOrDefault(spellings.get(kept[at]), 0.0));
        }
        return new DemandGraph.Request(
                skills,
                prizes,
                levels,
                finite(requireNonNullElse(task.effort(), 1.0)),
                (float) Arrival.loadDays(task),
                role != null);
    }

    private static float finite(double amount) {
        return (float) Math.min(amount, Float.MAX_VALUE);
    }
}
