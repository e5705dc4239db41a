package dev.muster.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.pool.Holders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PoolTest {
    @Test
    void skillsMatchAfterTrimmingNormalisationAndCaseFolding() {
        Pool pool = Pool.of(Expert.of("007", 1, " JAVA ", "java", "Cafe\u0301", "Straße", "ＳＱＬ", "c#"));
        Team team = Matcher.exact()
                .match(pool, Task.of("t", "Java", "café", "STRASSE", "sql", "c", "c++", "jAvA"), Options.DEFAULTS)
                .team();

        assertThat(team.members()).containsExactly("007");
        assertThat(team.covered()).containsExactly("Java", "café", "STRASSE", "sql");
        assertThat(team.missing()).containsExactly("c", "c++");
    }

    @Test
    void aTaskKeepsEachSkillOnce() {
        assertThat(Task.of("t", "java", "sql", "java").skills()).containsExactly("java", "sql");
        assertThatThrownBy(() -> Task.of("t", "java", "")).hasMessageContaining("must not be empty");
    }

    @Test
    void refusesBadExpertsAndEdgesByName() {
        PoolBuilder builder =
                Pool.builder().add(Expert.of("a", 1)).add(Expert.of("b", 1)).add(new Edge("a", "b", 1));

        assertThatThrownBy(() -> builder.add(Expert.of("a", 2))).hasMessage("duplicate expert id \"a\"");
        assertThatThrownBy(() -> builder.add(new Edge("a", "z", 2))).hasMessageContaining("\"z\"");
        assertThatThrownBy(() -> builder.add(new Edge("b", "a", 2))).hasMessageContaining("another cost");
        assertThatThrownBy(builder::build).hasMessageContaining("defaultPairCost");
        assertThatThrownBy(() -> Expert.of("c", Double.NaN)).hasMessageContaining("cost of expert \"c\"");
        assertThatThrownBy(() -> Expert.of("c", -1)).hasMessageContaining("-1");
    }

    @Test
    void feesAreNeededOnlyWhereTheyCount() {
        Pool pool = Pool.of(new Expert("free", List.of("x"), null, 1));
        Options cover = Options.builder().objective(Objective.MAX_K_COVER).k(1).build();

        assertThat(Matcher.exact().match(pool, Task.of("t", "x"), cover).team().value())
                .isEqualTo(50);
        assertThatThrownBy(() -> Problem.check(pool, Task.of("t", "x"), Options.DEFAULTS))
                .hasMessageContaining("\"free\" has none");
    }

    @Test
    void unlistedPairsCanCostTheirJaccardDistance() {
        Pool pool = Pool.builder()
                .add(Expert.of("a", 1, "x", "y"))
                .add(Expert.of("b", 1, "y", "z", "w"))
                .jaccardScale(100)
                .build();

        assertThat(pool.pairCost(0, 1)).isEqualTo(75);
    }

    @Test
    void aRefusedPatchChangesNothing() {
        Pool pool =
                Pool.builder().add(Expert.of("a", 1, "x")).defaultPairCost(1).build();
        Patch patch =
                new Patch(List.of(Expert.of("b", 1, "x")), List.of("a"), List.of(new Edge("b", "z", 1)), List.of());

        assertThatThrownBy(() -> pool.patched(patch)).hasMessageContaining("\"z\"");
        assertThat(pool.experts()).containsExactly(Expert.of("a", 1, "x"));
        assertThat(pool.holders(pool.skillNumber("x")).size()).isEqualTo(1);
    }

    @Test
    void patchesAndFoldsAgreeWithAPlainModel() {
        SplittableRandom random = new SplittableRandom(1);
        Map<String, Expert> experts = new LinkedHashMap<>();
        Map<Set<String>, Double> edges = new HashMap<>();
        Pool pool = Pool.builder().defaultPairCost(9).build();
        for (int step = 0; step < 1500; step++) {
            String a = "e" + random.nextInt(12);
            String b = "e" + random.nextInt(12);
            int move = random.nextInt(8);
            if (move < 3) {
                List<String> skills = IntStream.range(0, 6)
                        .filter(unused -> random.nextBoolean())
                        .mapToObj(skill -> "s" + skill)
                        .toList();
                experts.put(a, new Expert(a, skills, (double) random.nextInt(4), random.nextInt(3)));
                pool = pool.patched(new Patch(List.of(experts.get(a)), List.of(), List.of(), List.of()));
            } else if (move == 3) {
                experts.remove(a);
                edges.keySet().removeIf(pair -> pair.contains(a));
                pool = pool.patched(new Patch(List.of(), List.of(a), List.of(), List.of()));
            } else if (!a.equals(b) && move == 4) {
                edges.remove(Set.of(a, b));
                pool = pool.patched(new Patch(List.of(), List.of(), List.of(), List.of(new Patch.Pair(a, b))));
            } else if (!a.equals(b) && experts.containsKey(a) && experts.containsKey(b)) {
                edges.put(Set.of(a, b), (double) move);
                pool = pool.patched(new Patch(List.of(), List.of(), List.of(new Edge(a, b, move)), List.of()));
            }
            pool = random.nextInt(40) == 0 ? pool.folded() : pool;
            check(pool, new ArrayList<>(experts.values()), edges);
        }
    }

    private static void check(Pool pool, List<Expert> experts, Map<Set<String>, Double> edges) {
        assertThat(pool.size()).isEqualTo(experts.size());
        assertThat(pool.experts()
                        .map(expert -> new Expert(
                                expert.id(),
                                expert.skills().stream().sorted().toList(),
                                expert.cost(),
                                expert.capacity()))
                        .toList())
                .isEqualTo(experts);
        assertThat(pool.edgeCount())
                .isEqualTo(edges.size())
                .isEqualTo(pool.edges().count());
        pool.indices()
                .forEach(a -> pool.indices()
                        .filter(b -> b != a)
                        .forEach(b -> assertThat(pool.pairCost(a, b))
                                .isEqualTo(edges.getOrDefault(Set.of(pool.id(a), pool.id(b)), 9.0))));
        for (int skill = 0; skill < 6; skill++) {
            String name = "s" + skill;
            Holders holders = pool.holders(pool.skillNumber(name));
            assertThat(IntStream.range(0, holders.size())
                            .mapToObj(rank -> pool.id(holders.expert(rank)))
                            .toList())
                    .isEqualTo(experts.stream()
                            .filter(expert -> expert.skills().contains(name))
                            .sorted(Comparator.comparing(Expert::cost))
                            .map(Expert::id)
                            .toList());
        }
    }
}
