package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import dev.muster.core.Pool;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prints the time and the memory that reading takes as a file grows tenfold, with the ratios. */
class ScalingSoak {
    private static final OperatingSystemMXBean SYSTEM =
            (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"csv", "row-per-skill", "jsonl", "xlsx"})
    void tenTimesTheRows(String form) throws IOException {
        int rowsEach = form.equals("row-per-skill") ? 4 : 1;
        compare(form + ", 1,000,000 rows", write(form, 100_000), write(form, 1_000_000), 1_000_000 / rowsEach);
    }

    @Test
    void tenTimesThePeopleOfAMatrix() throws IOException {
        compare("matrix of 10,000 by 1,000, against 1,000 people", matrix(1000, 1000), matrix(10_000, 1000), 10_000);
    }

    @Test
    void tenTimesTheSkillsOfAMatrix() throws IOException {
        compare(
                "matrix of 10,000 by 1,000, against 100 skills",
                matrix(10_000, 100),
                10_000,
                matrix(10_000, 1000),
                10_000);
    }

    private static void compare(String title, Path small, Path large, int experts) {
        compare(title, small, experts / 10, large, experts);
    }

    private static void compare(String title, Path small, int inSmall, Path large, int inLarge) {
        // Two rounds warm the compiler. Then each size reads as many cells, so both pay their share of collections.
        double[] mean = new double[3];
        for (int round = -2; round < 10; round++) {
            double[] figures = measure(small, inSmall);
            for (int at = 0; round >= 0 && at < mean.length; at++) {
                mean[at] += figures[at] / 10;
            }
        }
        double[] once = measure(large, inLarge);
        System.out.printf(
                "%s: %.1f s (x%.1f), %.0f MB allocated (x%.1f), %.0f MB kept (x%.1f)%n",
                title, once[0], once[0] / mean[0], once[1], once[1] / mean[1], once[2], once[2] / mean[2]);
    }

    /** Seconds of CPU, garbage collection included, and megabytes allocated and kept. */
    private static double[] measure(Path file, int experts) {
        long before = heap();
        long allocated = THREAD.getCurrentThreadAllocatedBytes();
        long start = SYSTEM.getProcessCpuTime();
        Pool pool = Importer.plain().pool(PoolFiles.of(Source.of(file)));
        double[] figures = {
            (double) (SYSTEM.getProcessCpuTime() - start) / 1e9,
            (double) (THREAD.getCurrentThreadAllocatedBytes() - allocated) / 1e6,
            (double) (heap() - before) / 1e6
        };
        assertThat(pool.size()).isEqualTo(experts);
        return figures;
    }

    private static long heap() {
        // The serial collector leaves some dead objects in place, except on every fourth full collection.
        long least = Long.MAX_VALUE;
        for (int collection = 0; collection < 4; collection++) {
            ManagementFactory.getMemoryMXBean().gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }

    /** One cell in five has a level from 1 to 5, and the others 0. */
    private Path matrix(int people, int skills) throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of(IntStream.range(0, skills)
                .mapToObj(skill -> "craft " + Integer.toString(36 * 36 * 10 + skill, 36))
                .collect(joining(",", "Name,", ""))));
        for (int person = 0; person < people; person++) {
            lines.add(random.ints(skills, 1, 26)
                    .mapToObj(draw -> Integer.toString(draw <= 5 ? draw : 0))
                    .collect(joining(",", "person " + person + ",", "")));
        }
        return Files.write(folder.resolve("matrix" + people + "-" + skills), lines);
    }

    private Path write(String form, int rows) throws IOException {
        Random random = new Random(rows);
        List<List<String>> table = new ArrayList<>(List.of(List.of("id", "skills", "cost")));
        for (int row = 0; row < rows; row++) {
            boolean single = form.equals("row-per-skill");
            int expert = single ? row / 4 : row;
            table.add(List.of(
                    "e" + (1_000_000 + expert),
                    random.ints(single ? 1 : 4, 100, 1000)
                            .mapToObj(skill -> "skill " + skill)
                            .collect(joining(";")),
                    (10 + expert % 90) + ".5"));
        }
        return Files.write(
                folder.resolve("file" + rows),
                switch (form) {
                    case "xlsx" -> Workbooks.of(Workbooks.rows(table));
                    case "jsonl" ->
                        table.stream()
                                .skip(1)
                                .map(row -> "{\"id\":\"" + row.get(0) + "\",\"skills\":[\""
                                        + row.get(1).replace(";", "\",\"") + "\"],\"cost\":" + row.get(2) + "}\n")
                                .collect(joining())
                                .getBytes(UTF_8);
                    default ->
                        table.stream()
                                .map(row -> String.join(",", row) + "\n")
                                .collect(joining())
                                .getBytes(UTF_8);
                });
    }
}
