package dev.muster.bench.scale;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.bench.output.MarkdownTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a run has measured, printed as it comes. */
final class Figures {
    private static final int FORMAT_VERSION = 1;

    record Figure(String name, double value, String unit) {}

    private final List<Figure> figures = new ArrayList<>();
    private final MarkdownTable table;

    Figures(PrintWriter out) {
        table = new MarkdownTable(out, List.of(String.format("%-52s", "figure"), "value", "unit"));
    }

    void add(String name, double value, String unit) {
        figures.add(new Figure(name, value, unit));
        table.row(List.of(name, MarkdownTable.figure(value), unit));
    }

    void ratio(String name, double value, double baseline) {
        add(name, value / baseline, "times");
    }

    void write(Path file) throws IOException {
        new ObjectMapper()
                .writerWithDefaultPrettyPrinter()
                .writeValue(
                        file.toFile(),
                        new TreeMap<>(Map.of(
                                "v",
                                FORMAT_VERSION,
                                "cores",
                                Runtime.getRuntime().availableProcessors(),
                                "java",
                                Runtime.version().toString(),
                                "figures",
                                figures)));
    }
}
