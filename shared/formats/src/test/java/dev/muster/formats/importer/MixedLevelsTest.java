package dev.muster.formats.importer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.table.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** However a roster with levels is laid out and saved, it gives the teams of the pool that it describes. */
class MixedLevelsTest {
    private static final List<String> NAMES =
            List.of("Zoë Berg", "Mia Holm", "Raj Rao", "Lev O'Neil", "José Paz", "Kim Sol");
    private static final List<String> SKILLS = List.of("Java", "C#", "C++", "SQL", "Café design", "Welding");
    private static final List<String> WORDS = List.of("None", "Beginner", "Intermediate", "Advanced", "Expert");
    private static final Options OPTIONS =
            Options.builder().goal(Goal.COVERAGE).timeLimitMs(600_000).build();

    private final List<Expert> experts = new ArrayList<>();
    private Random random;
    private boolean inWords;

    @Test
    void seededMixesGiveTheCleanTeams() {
        for (int seed = 0; seed < 300; seed++) {
            draw(seed);
            List<List<String>> rows = switch (seed % 6) {
                case 0 -> matrix();
                case 1 -> turned(matrix());
                case 2 -> underTwoRows(matrix());
                case 3 -> withLevelsBeside();
                case 4 -> inCells();
                default -> rowForEachSkill();
            };
            Pool clean = Pool.of(experts.toArray(Expert[]::new));
            Source file = new Saver(random).saveTexts(rows);
            assertThat(catchThrowable(() -> assertThat(teams(Importer.plain().pool(PoolFiles.of(file), Fees.NEEDED)))
                            .isEqualTo(teams(clean))))
                    .as("seed %d: %s", seed, rows)
                    .isNull();
        }
    }

    private void draw(int seed) {
        random = new Random(seed * 7919L);
        inWords = random.nextBoolean();
        experts.clear();
        for (String name : NAMES) {
            Map<String, Double> levels = new LinkedHashMap<>();
            for (int count = 2 + random.nextInt(3); levels.size() < count; ) {
                levels.put(SKILLS.get(random.nextInt(SKILLS.size())), 1.0 + random.nextInt(4));
            }
            // Powers of two, so that no two teams cost the same.
            experts.add(Expert.builder(name, List.of())
                    .levels(levels)
                    .cost((double) (1 << experts.size()))
                    .build());
        }
    }

    private static List<Object> teams(Pool pool) {
        List<Object> teams = new ArrayList<>();
        for (int level = 1; level <= 4; level++) {
            Map<String, Double> wanted = new LinkedHashMap<>();
            for (String skill : SKILLS) {
                wanted.put(skill, (double) level);
            }
            teams.add(Matcher.exact()
                    .match(pool, Task.builder("t", SKILLS).levels(wanted).build(), OPTIONS)
                    .team());
        }
        return teams;
    }

    private List<List<String>> matrix() {
        return table(
                SKILLS,
                expert -> SKILLS.stream().map(skill -> level(expert, skill)).toList());
    }

    private List<List<String>> withLevelsBeside() {
        return table(
                SKILLS.stream().flatMap(skill -> Stream.of(skill, "Level")).toList(),
                expert -> SKILLS.stream()
                        .flatMap(skill -> expert.levels().containsKey(skill)
                                ? Stream.of("Yes", level(expert, skill))
                                : Stream.of("No", ""))
                        .toList());
    }

    private List<List<String>> inCells() {
        String form = List.of("%s (%s)", "%s:%s", "%s - %s").get(random.nextInt(3));
        String separator = List.of(";", ", ", "|", "\n").get(random.nextInt(4));
        return table(
                List.of("Skills"),
                expert -> List.of(expert.skills().stream()
                        .map(skill -> form.formatted(skill, level(expert, skill)))
                        .collect(joining(separator))));
    }

    private List<List<String>> rowForEachSkill() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Name", "Rate", "Skill", "Proficiency")));
        experts.forEach(expert -> expert.skills()
                .forEach(skill ->
                        rows.add(List.of(expert.id(), Amounts.text(expert.cost()), skill, level(expert, skill)))));
        return rows;
    }

    private List<List<String>> table(List<String> headers, Function<Expert, List<String>> cells) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("Name", "Rate"), headers.stream()).toList());
        experts.forEach(expert -> rows.add(
                Stream.concat(Stream.of(expert.id(), Amounts.text(expert.cost())), cells.apply(expert).stream())
                        .toList()));
        return rows;
    }

    private static List<List<String>> turned(List<List<String>> rows) {
        return IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> rows.stream()
                        .map(row -> row.get(column).equals("Name") ? "Skill" : row.get(column))
                        .toList())
                .toList();
    }

    private static List<List<String>> underTwoRows(List<List<String>> rows) {
        List<List<String>> all = new ArrayList<>(rows);
        all.set(0, Stream.concat(Stream.of("", ""), SKILLS.stream()).toList());
        all.add(0, List.of("Name", "Rate", "Software", "", "", "", "Other", ""));
        return all;
    }

    private String level(Expert expert, String skill) {
        int level = expert.levels().getOrDefault(skill, 0.0).intValue();
        return level == 0 && random.nextBoolean() ? "" : inWords ? WORDS.get(level) : Integer.toString(level);
    }
}
