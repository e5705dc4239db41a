package dev.muster.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.pool.OtherSpellings;
import dev.muster.core.pool.Skills;
import dev.muster.core.pool.Synonyms;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VocabularyTest {
    private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "f", "g");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Node.js    | node js     | true
            ReactJS    | react       | true
            CI/CD      | ci-cd       | true
            k8s        | Kubernetes  | true
            C ++       | cpp         | true
            .NET       | dot net     | true
            Python 3   | python      | true
            PHP (Laravel) | php      | true
            PHP (Laravel) | laravel  | true
            JS/TypeScript | ts       | true
            C/C++      | c           | true
            php        | PHP (Laravel) | false
            SAP/R/3    | r           | false
            Excel (basic) | basic    | false
            c          | c#          | false
            c          | c++         | false
            c#         | c++         | false
            c          | c--         | false
            java       | java script | false
            .net       | net         | false
            web 3.0    | web 30      | false
            angular    | AngularJS   | false
            react      | react native| false
            """)
    void theStandardVocabularyJoinsOnlyWhatMeansTheSame(String listed, String wanted, boolean joined) {
        Pool pool = Pool.of(Expert.of("ana", 1, listed));

        assertThat(has(pool, 0, wanted)).isFalse();
        assertThat(has(pool.withVocabulary(Vocabulary.STANDARD), 0, wanted)).isEqualTo(joined);
    }

    @Test
    void eachLineOfTheStandardListIsOneSkillOfItsOwn() throws IOException {
        List<String[]> lines;
        try (InputStream list = Skills.class.getResourceAsStream("standard-aliases.txt")) {
            lines = new String(list.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.split("[:,] ", -1))
                    .toList();
        }
        PoolBuilder builder = Pool.builder().vocabulary(Vocabulary.STANDARD);
        lines.forEach(names -> builder.add(Expert.of(names[0], 1, names)));
        Pool pool = builder.build();

        List<List<Integer>> numbers = lines.stream()
                .map(names ->
                        Arrays.stream(names).map(pool::skillNumber).distinct().toList())
                .toList();
        assertThat(numbers).allMatch(line -> line.size() == 1).doesNotHaveDuplicates();
        assertThat(pool.size()).isGreaterThan(200);
    }

    @Test
    void aPoolsOwnEntriesWin() {
        Pool pool = Pool.of(Expert.of("ana", 1, "JS", "ML", "kube"))
                .withVocabulary(
                        new Vocabulary(Map.of("js", "jscript", "ml", "ml", "kubernetes", "k8s"), Map.of(), true));

        assertThat(List.of("jscript", "javascript", "ml", "machine learning", "k8s", "kubernetes"))
                .filteredOn(skill -> has(pool, 0, skill))
                .containsExactly("jscript", "ml", "k8s", "kubernetes");
    }

    /** The reference spells everything out, by repeating each entry until nothing changes. */
    @Test
    void aPoolAnswersAsIfItsExpertsListedEveryNameThatTheyMean() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            Map<String, String> aliases = new HashMap<>();
            Map<String, List<String>> implies = new HashMap<>();
            some(random, 3).forEach(name -> aliases.put(name, NAMES.get(random.nextInt(NAMES.size()))));
            some(random, 3).forEach(name -> implies.put(name, some(random, 2)));
            Vocabulary vocabulary = new Vocabulary(aliases, implies, random.nextBoolean());
            List<Expert> experts =
                    IntStream.range(0, 6).mapToObj(at -> draw("e" + at, random)).toList();
            PoolBuilder builder = Pool.builder();
            experts.subList(0, 3).forEach(builder::add);
            Pool patched = builder.add(draw("e3", random))
                    .vocabulary(vocabulary)
                    .build()
                    .patched(new Patch(experts.subList(3, 6), List.of(), List.of(), List.of()));
            Pool spelt = Pool.of(
                    experts.stream().map(each -> speltOut(each, vocabulary)).toArray(Expert[]::new));
            Task task = Task.builder("t", some(random, 4)).build();
            Options options = Options.builder()
                    .lambda(12)
                    .presolve(random.nextBoolean())
                    .explain(true)
                    .build();

            for (Pool pool : List.of(patched, patched.folded())) {
                assertSameLevels(pool, spelt);
                assertThat(pool.experts()
                                .map(Expert::skills)
                                .map(skills -> skills.stream().sorted().toList()))
                        .isEqualTo(experts.stream()
                                .map(each -> each.skills().stream().sorted().toList())
                                .toList());
                Team team = Matcher.exact().match(pool, task, options).team();
                assertThat(team.value())
                        .as("seed %d", seed)
                        .isEqualTo(Matcher.exact()
                                .match(spelt, task, options)
                                .team()
                                .value());
                assertThat(task.skills()).containsAll(team.covered());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            react      | React.js;React Native | --vocabulary standard
            kubernets  | k8s                   | --alias "kubernets=k8s"
            Fimga      | Figma                 | --alias "Fimga=Figma"
            php        | PHP (Laravel)         | --vocabulary standard
            aws        | AWS Lambda            |
            java       |                       |
            c          |                       |
            cobol      |                       |
            """)
    void aSkillThatNobodyHasGetsItsLikelySpellings(String skill, String expected, String option) {
        Pool pool = Pool.of(
                        Expert.of("ana", 1, "React.js", "k8s", "JavaScript", "C#", "C++", "AWS Lambda"),
                        Expert.of("bo", 1, "React Native", "PHP (Laravel)"),
                        Expert.of("gone", 1, "kobol"))
                .patched(new Patch(List.of(Expert.of("cy", 1, "Figma")), List.of("gone"), List.of(), List.of()));

        OtherSpellings found = pool.otherSpellings(skill);

        assertThat(String.join(";", found.didYouMean())).isEqualTo(expected == null ? "" : expected);
        if (option == null) {
            assertThat(found.advice()).isNull();
        } else {
            assertThat(found.advice()).contains(option);
        }
    }

    @Test
    void badEntriesAreRefusedByName() {
        Map<String, List<String>> chain = new HashMap<>();
        IntStream.rangeClosed(0, Synonyms.MOST_IMPLIED).forEach(at -> chain.put("s" + at, List.of("s" + (at + 1))));

        assertThatThrownBy(() -> new Vocabulary(Map.of("x", " "), Map.of(), false))
                .hasMessageContaining("aliases has an empty");
        assertThatThrownBy(() -> new Vocabulary(Map.of("a b", "x", "AB", "y"), Map.of(), true))
                .hasMessageContaining("two meanings");
        assertThatThrownBy(() -> new Vocabulary(Map.of(), chain, false))
                .hasMessageContaining("\"s0\" brings more than 100");
    }

    private static void assertSameLevels(Pool pool, Pool spelt) {
        for (String name : NAMES) {
            int skill = pool.skillNumber(name);
            int reference = spelt.skillNumber(name);
            assertThat(pool.holders(skill).size())
                    .isEqualTo(spelt.holders(reference).size());
            pool.indices()
                    .forEach(expert -> assertThat(pool.level(expert, skill)).isEqualTo(spelt.level(expert, reference)));
        }
    }

    private static Expert speltOut(Expert expert, Vocabulary vocabulary) {
        List<List<String>> arrows = new ArrayList<>();
        vocabulary
                .aliases()
                .forEach((name, other) -> arrows.addAll(List.of(List.of(name, other), List.of(other, name))));
        vocabulary.implies().forEach((name, others) -> others.forEach(other -> arrows.add(List.of(name, other))));
        Map<String, Double> levels = new HashMap<>(expert.levels());
        for (int round = 0; round < NAMES.size(); round++) {
            arrows.stream()
                    .filter(arrow -> levels.containsKey(arrow.get(0)))
                    .forEach(arrow -> levels.merge(arrow.get(1), levels.get(arrow.get(0)), Math::max));
        }
        return expert.toBuilder().levels(levels).build();
    }

    private static Expert draw(String id, Random random) {
        Map<String, Double> levels = new HashMap<>();
        some(random, 2).forEach(name -> levels.put(name, (1 + random.nextInt(4)) / 2.0));
        return Expert.builder(id, List.of())
                .levels(levels)
                .cost(1.0 + random.nextInt(20))
                .build();
    }

    private static List<String> some(Random random, int most) {
        return random.ints(most, 0, NAMES.size())
                .distinct()
                .mapToObj(NAMES::get)
                .toList();
    }

    private static boolean has(Pool pool, int expert, String skill) {
        return pool.has(expert, pool.skillNumber(Skills.key(skill)));
    }
}
