package dev.muster.formats.importer;

import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.Vocabulary;
import dev.muster.core.pool.OtherSpellings;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The skills and amounts in a file, whether it holds experts or tasks. */
public final class Contents {
    /** Each is compared with every skill, so a file of a million different cells must not have them all tried. */
    private static final int MOST_COMPARISONS = 20_000_000;

    /** A skill, and how many experts have it or tasks want it. */
    public record Tally(String skill, int count) {}

    /** Two spellings that may be one skill, and whether the standard vocabulary knows that they are. */
    public record Lookalikes(Tally rarer, Tally commoner, boolean standard) {}

    private final Pool bySkill;
    private final String amountName;
    private final double[] amounts;

    private Contents(Pool bySkill, String amountName, DoubleStream amounts) {
        this.bySkill = bySkill;
        this.amountName = amountName;
        this.amounts = amounts.sorted().toArray();
    }

    public static Contents of(Pool pool) {
        return new Contents(
                pool,
                "Fees",
                pool.experts().map(Expert::cost).filter(Objects::nonNull).mapToDouble(fee -> fee));
    }

    /** A pool is the index of skills that is at hand, so each task stands in one as an expert. */
    public static Contents of(List<Task> tasks) {
        PoolBuilder index = Pool.builder();
        for (int at = 0; at < tasks.size(); at++) {
            Task task = tasks.get(at);
            Stream<String> ofRoles = task.roles().stream().flatMap(role -> role.profile().skills().stream());
            index.add(Expert.builder(
                            Integer.toString(at),
                            Stream.concat(task.skills().stream(), ofRoles).toList())
                    .build());
        }
        return new Contents(
                index.build(),
                "Budgets",
                tasks.stream().map(Task::budget).filter(Objects::nonNull).mapToDouble(budget -> budget));
    }

    public int size() {
        return bySkill.size();
    }

    public long withoutSkills() {
        return bySkill.indices().filter(at -> bySkill.skillsOf(at).length == 0).count();
    }

    public String amountName() {
        return amountName;
    }

    /** Rising. */
    public double[] amounts() {
        return amounts;
    }

    /** The commonest first. */
    public List<Tally> skills() {
        return IntStream.range(0, bySkill.skillLimit())
                .mapToObj(this::tally)
                .filter(tally -> tally.count > 0)
                .sorted(Comparator.comparingInt(Tally::count).reversed())
                .toList();
    }

    /** Up to this many pairs, starting from the commonest skills. */
    public List<Lookalikes> lookalikes(int most) {
        List<Tally> skills = skills();
        Pool standard = Pool.builder()
                .vocabulary(Vocabulary.STANDARD)
                .add(Expert.builder("all", skills.stream().map(Tally::skill).toList())
                        .build())
                .build();
        List<Lookalikes> found = new ArrayList<>();
        Set<Set<String>> seen = new HashSet<>();
        int tried = Math.min(skills.size(), MOST_COMPARISONS / Math.max(1, skills.size()));
        for (int at = 0; at < tried && found.size() < most; at++) {
            Tally one = skills.get(at);
            OtherSpellings others = bySkill.otherSpellings(one.skill);
            if (others.advice() == null) {
                continue;
            }
            Tally other = tally(number(bySkill, others.didYouMean().get(0)));
            boolean joined = number(standard, one.skill) == number(standard, other.skill);
            if ((joined || !differInDigits(one.skill, other.skill)) && seen.add(Set.of(one.skill, other.skill))) {
                found.add(
                        other.count > one.count
                                ? new Lookalikes(one, other, joined)
                                : new Lookalikes(other, one, joined));
            }
        }
        return found;
    }

    private Tally tally(int skill) {
        return new Tally(bySkill.skillName(skill), bySkill.holders(skill).size());
    }

    private static int number(Pool pool, String skill) {
        return pool.skillNumber(Skills.key(skill));
    }

    /** SK-101 and SK-102 are two codes, and no slip. */
    private static boolean differInDigits(String one, String other) {
        return !one.replaceAll("\\D", "").equals(other.replaceAll("\\D", ""));
    }
}
