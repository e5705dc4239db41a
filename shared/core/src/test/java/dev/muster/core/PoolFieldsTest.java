package dev.muster.core;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.Patch.Update;
import dev.muster.core.pool.Attribute;
import dev.muster.core.pool.Attributes;
import dev.muster.core.pool.Holders;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Levels, attributes, absences and updates. */
class PoolFieldsTest {
    private static final List<String> SKILLS = List.of("a", "b", "c", "d");
    private static final List<String> NAMES = List.of("x", "y", "z");
    private static final List<Object> VALUES = List.of(
            "pt", "de", "fr", -1.5, 0.0, 3.0, true, false, List.of("pt"), List.of("de", "pt"), List.of("en", "fr"));
    private static final Expert ANA = Expert.builder("ana", List.of("Java", "sql"))
            .cost(650.0)
            .levels(Map.of("java", 4.0))
            .attributes(Map.of("Country", "PT", "rating", 4.8, "zip", "1000", "cleared", true))
            .build();

    /** An expert as plain maps. A skill's level is never missing. */
    private record Plain(Map<String, Double> levels, double fee, Map<String, Object> attributes) {
        Expert named(String id) {
            return Expert.builder(id, List.of())
                    .levels(levels)
                    .cost(fee)
                    .attributes(attributes)
                    .build();
        }
    }

    @Test
    void everyVersionOfAPatchedPoolAgreesWithAPlainMap() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            Map<String, Plain> plain = new LinkedHashMap<>();
            IntStream.range(0, random.nextInt(8)).forEach(at -> plain.put("e" + at, draw(random)));
            Pool pool = Pool.of(
                    plain.keySet().stream().map(id -> plain.get(id).named(id)).toArray(Expert[]::new));
            Map<Pool, Map<String, Plain>> versions = new LinkedHashMap<>();
            for (int step = 0; step < 15; step++) {
                versions.put(pool, new LinkedHashMap<>(plain));
                pool = pool.patched(change(random, plain));
                pool = random.nextInt(6) == 0 ? pool.folded() : pool;
            }
            versions.forEach((version, expected) -> assertAgrees(version, expected, random));
        }
    }

    @Test
    void aColumnKeepsItsValuesAsItsCodesWiden() {
        PoolBuilder builder = Pool.builder();
        for (int at = 0; at < 100_000; at++) {
            builder.add(Expert.builder("e" + at, List.of())
                    .attributes(at % 4 == 3 ? Map.of() : Map.of("n", at))
                    .build());
        }
        Attribute column = builder.build().attributes().named("n");

        assertThat(IntStream.range(0, 100_000).filter(at -> at % 4 == 3 ? column.has(at) : column.number(at) != at))
                .isEmpty();
    }

    @Test
    void namesAndTextMatchAsSkillsDoAndAValueMatchesItsSpelling() {
        Pool pool = Pool.of(ANA);

        Map.<String, Object>of(" COUNTRY", "pt ", "rating", "4.80", "zip", 1000, "cleared", "True")
                .forEach((name, value) -> assertThat(pool.attributes()
                                .matching(name, Filter.anyOf(value))
                                .test(0))
                        .as(name)
                        .isTrue());
    }

    @Test
    void anUpdateKeepsWhatItDoesNotGive() {
        Pool pool = Pool.of(ANA);

        assertThat(pool.patched(Patch.updating(Update.of("ana").withCapacity(0)))
                        .expert(0))
                .isEqualTo(pool.expert(0).toBuilder().capacity(0).build());
        Expert changed = pool.patched(Patch.updating(Update.of("ana")
                        .withLevels(Map.of("JAVA", 2.0))
                        .withAttributes(Collections.singletonMap("country", null))))
                .expert(0);
        assertThat(changed.levels()).isEqualTo(Map.of("Java", 2.0));
        assertThat(changed.attributes()).containsOnlyKeys("rating", "zip", "cleared");
    }

    @Test
    void absencesComeBackMergedFromTheBaseAndFromPatches() {
        Random random = new Random(1);
        List<Expert> experts = IntStream.range(0, 200)
                .mapToObj(at -> Expert.builder("e" + at, List.of())
                        .away(random.ints(random.nextInt(4), 0, 12)
                                .mapToObj(day ->
                                        new DateRange(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(day + day % 4)))
                                .toList())
                        .build())
                .toList();
        Pool patched = Pool.of(experts.subList(0, 150).toArray(Expert[]::new))
                .patched(new Patch(experts.subList(100, 200), List.of(), List.of(), List.of()))
                .patched(Patch.updating(
                        Update.of("e1").withCost(1),
                        Update.of("e2").withAway(experts.get(2).away())));

        for (Pool pool : List.of(patched, patched.folded())) {
            pool.indices().forEach(expert -> {
                BitSet days = new BitSet();
                experts.get(expert)
                        .away()
                        .forEach(range -> days.set(
                                (int) range.from().toEpochDay(),
                                (int) range.to().toEpochDay() + 1));
                assertThat(pool.away(expert))
                        .isEqualTo(days.stream()
                                .filter(day -> day == 0 || !days.get(day - 1))
                                .flatMap(first -> IntStream.of(first, days.nextClearBit(first) - 1))
                                .toArray());
            });
        }
    }

    @Test
    void aPatchWarnsWhenItLeavesAPricedPoolWithAnUnpricedExpert() {
        Pool pool = Pool.of(ANA, Expert.of("bo", 5));
        Patch erasing = upsert(new Expert("ana", List.of(), null, 0));
        Patch updating = Patch.updating(Update.of("ana").withCapacity(0));

        assertThat(erasing.warnings(pool.patched(erasing)))
                .singleElement()
                .asString()
                .contains("\"ana\"", "update");
        assertThat(updating.warnings(pool.patched(updating))).isEmpty();
        assertThat(erasing.warnings(Pool.of().patched(erasing))).isEmpty();
    }

    @Test
    void badInputNamesItsCause() {
        Pool pool = Pool.of(ANA);
        assertRefused(() -> pool.attributes().named("contry"), "did you mean \"Country\"");
        assertRefused(() -> pool.attributes().named("star rating"), "it has \"rating\"");
        assertRefused(() -> pool.attributes().matching("country", new Filter.Not(Filter.atLeast(1))), "\"Country\"");
        assertRefused(() -> ANA.toBuilder().levels(Map.of("go", 0.0)).build(), "\"go\" in the levels");
        assertRefused(() -> ANA.toBuilder().attributes(Map.of("x", List.of(1))).build(), "a list of text");
        assertRefused(() -> ANA.toBuilder().attributes(Map.of("x", Double.NaN)).build(), "a finite number");
        assertRefused(() -> ANA.toBuilder().attributes(Map.of("x", 1, "X", 2)).build(), "twice");
        assertRefused(() -> new DateRange(LocalDate.ofEpochDay(1), LocalDate.ofEpochDay(0)), "before from");
        assertRefused(() -> Update.of("ana").withCost(-1), "cost of expert");
        assertRefused(() -> pool.patched(Patch.updating(Update.of("nobody"))), "update names expert \"nobody\"");
        assertRefused(() -> pool.patched(Patch.updating(Update.of("ana"), Update.of("ana"))), "twice");
    }

    @Test
    void aPoolRefusesOneAttributeTooManyAndLosesNothing() {
        PoolBuilder builder = Pool.builder();
        IntStream.range(0, Attributes.MOST).forEach(at -> builder.add(having("e" + at, "a" + at)));

        assertRefused(() -> builder.add(having("late", "more")), "the limit is 100");
        Pool pool = builder.add(having("late", "a0")).build();
        assertRefused(() -> pool.patched(upsert(having("e0", "more"))), "the limit is 100");
        assertThat(pool.patched(upsert(having("e1", "more"))).attributes().names())
                .contains("more")
                .doesNotContain("a1");
    }

    private static void assertAgrees(Pool pool, Map<String, Plain> plain, Random random) {
        assertThat(pool.experts().map(Expert::id)).containsExactlyElementsOf(plain.keySet());
        assertThat(ids(pool, pool.everyone())).isEqualTo(byFee(plain, each -> true));
        plain.forEach((id, each) -> {
            Expert expert = pool.expert(pool.indexOf(id));
            assertThat(expert.attributes()).isEqualTo(each.attributes);
            assertThat(expert.skills()).hasSameElementsAs(each.levels.keySet());
            for (String skill : SKILLS) {
                assertThat(pool.level(pool.indexOf(id), pool.skillNumber(skill)))
                        .isEqualTo(each.levels.getOrDefault(skill, 0.0));
                assertThat(expert.levels().getOrDefault(skill, 1.0)).isEqualTo(each.levels.getOrDefault(skill, 1.0));
            }
        });
        for (String skill : SKILLS) {
            Holders holders = pool.holders(pool.skillNumber(skill));
            assertThat(ids(pool, holders)).isEqualTo(byFee(plain, each -> each.levels.containsKey(skill)));
            for (int rank = 0; rank < holders.size(); rank++) {
                assertThat(holders.level(rank))
                        .isEqualTo(
                                plain.get(pool.id(holders.expert(rank))).levels.get(skill));
            }
        }
        assertThat(pool.attributes().names())
                .hasSameElementsAs(plain.values().stream()
                        .flatMap(each -> each.attributes.keySet().stream())
                        .collect(toSet()));
        pool.attributes().names().forEach(name -> assertFiltersAgree(pool, plain, name, random));
    }

    private static void assertFiltersAgree(Pool pool, Map<String, Plain> plain, String name, Random random) {
        Attribute column = pool.attributes().named(name);
        List<Object> wanted = List.of(VALUES.get(random.nextInt(8)), VALUES.get(random.nextInt(8)));
        IntPredicate any = pool.attributes().matching(name, new Filter.AnyOf(wanted));
        IntPredicate none = pool.attributes().matching(name, new Filter.Not(new Filter.AnyOf(wanted)));
        boolean numbers = plain.values().stream().anyMatch(each -> each.attributes.get(name) instanceof Double);
        if (!numbers) {
            assertRefused(() -> pool.attributes().matching(name, Filter.atMost(0)), "needs numbers");
        }
        plain.forEach((id, each) -> {
            int expert = pool.indexOf(id);
            Object value = each.attributes.get(name);
            assertThat(any.test(expert))
                    .isEqualTo(!Collections.disjoint(items(value), wanted))
                    .isNotEqualTo(none.test(expert));
            if (numbers) {
                assertThat(pool.attributes()
                                .matching(name, new Filter.Range(-1.5, 0.0))
                                .test(expert))
                        .isEqualTo(value instanceof Double number && number <= 0);
            }
            plain.forEach((otherId, other) -> assertThat(IntStream.of(column.values(expert))
                            .anyMatch(code -> IntStream.of(column.values(pool.indexOf(otherId)))
                                    .anyMatch(its -> its == code)))
                    .isEqualTo(!Collections.disjoint(items(value), items(other.attributes.get(name)))));
        });
    }

    private static Patch change(Random random, Map<String, Plain> plain) {
        String id = "e" + random.nextInt(10);
        Plain old = plain.get(id);
        Plain drawn = draw(random);
        int kind = old == null ? 0 : random.nextInt(4);
        if (kind == 0) {
            plain.put(id, drawn);
            return upsert(drawn.named(id));
        }
        if (kind == 1) {
            plain.remove(id);
            return new Patch(List.of(), List.of(id), List.of(), List.of());
        }
        Map<String, Object> changes = new HashMap<>(drawn.attributes);
        changes.put(NAMES.get(random.nextInt(3)), null);
        Map<String, Object> attributes = new HashMap<>(old.attributes);
        attributes.putAll(changes);
        attributes.values().removeIf(value -> value == null);
        Update update = Update.of(id).withLevels(drawn.levels).withAttributes(changes);
        Map<String, Double> levels = new HashMap<>(old.levels);
        if (kind == 2) {
            update = update.withSkills(List.of("a", "b")).withCost(drawn.fee);
            levels = new HashMap<>(Map.of("a", levels.getOrDefault("a", 1.0), "b", levels.getOrDefault("b", 1.0)));
        }
        levels.putAll(drawn.levels);
        plain.put(id, new Plain(levels, kind == 2 ? drawn.fee : old.fee, attributes));
        return Patch.updating(update);
    }

    private static Plain draw(Random random) {
        double[] choices = {1, 1, 1, 3, 2.7, 0.5, 200};
        Map<String, Double> levels = new HashMap<>();
        Map<String, Object> attributes = new HashMap<>();
        SKILLS.stream()
                .filter(skill -> random.nextInt(3) == 0)
                .forEach(skill -> levels.put(skill, choices[random.nextInt(choices.length)]));
        NAMES.stream()
                .filter(name -> random.nextBoolean())
                .forEach(name -> attributes.put(name, VALUES.get(random.nextInt(VALUES.size()))));
        return new Plain(levels, random.nextInt(4), attributes);
    }

    private static List<?> items(Object value) {
        return value == null ? List.of() : value instanceof List<?> items ? items : List.of(value);
    }

    private static List<String> ids(Pool pool, Holders holders) {
        return IntStream.range(0, holders.size())
                .mapToObj(rank -> pool.id(holders.expert(rank)))
                .toList();
    }

    private static List<String> byFee(Map<String, Plain> plain, Predicate<Plain> wanted) {
        List<String> ids = new ArrayList<>(plain.keySet());
        ids.removeIf(id -> !wanted.test(plain.get(id)));
        ids.sort(Comparator.comparingDouble(id -> plain.get(id).fee));
        return ids;
    }

    private static Expert having(String id, String attribute) {
        return Expert.builder(id, List.of()).attributes(Map.of(attribute, 1)).build();
    }

    private static Patch upsert(Expert expert) {
        return new Patch(List.of(expert), List.of(), List.of(), List.of());
    }

    private static void assertRefused(ThrowingCallable call, String text) {
        assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(text);
    }
}
