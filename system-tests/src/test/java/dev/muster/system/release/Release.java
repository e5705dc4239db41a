package dev.muster.system.release;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The folder that keeps what one release offers and stores. docs/compatibility.md describes its files. */
record Release(Path folder) {
    static final String METRICS = "metrics.txt";
    static final String STORED = "stored.jsonl";
    static final String OUTCOMES = "outcomes.jsonl";
    static final String REFUSALS = "refusals.jsonl";

    private static final Path ALL = Path.of("src/test/resources/release");
    private static final String DATA = "data.zip";
    private static final ObjectMapper JSON = new ObjectMapper();

    static Release named(String version) {
        return new Release(ALL.resolve(version).toAbsolutePath());
    }

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    List<String> listing(String name) throws IOException {
        return Files.readAllLines(folder.resolve(name));
    }

    List<RecordedCall> calls(String name) throws IOException {
        return JSON.readerFor(RecordedCall.class)
                .<RecordedCall>readValues(Files.readAllBytes(folder.resolve(name)))
                .readAll();
    }

    void keep(String name, List<RecordedCall> calls) throws IOException {
        List<String> lines = new ArrayList<>();
        for (RecordedCall call : calls) {
            lines.add(JSON.writeValueAsString(call));
        }
        Files.write(folder.resolve(name), lines);
    }

    /** Keeps every file as it is. Kafka's preallocated indexes are mostly zeros, which shrink a thousandfold. */
    void keepData(Path data) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(DATA)));
                Stream<Path> files = Files.walk(data)) {
            zip.setLevel(Deflater.BEST_COMPRESSION);
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                zip.putNextEntry(new ZipEntry(data.relativize(file).toString()));
                Files.copy(file, zip);
            }
        }
    }

    /** A new copy of the data folder. */
    Path unpackData() throws IOException {
        Path data = TestKafka.scratch("released-data");
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(folder.resolve(DATA)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = data.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
        return data;
    }

    /** The arguments of a server that works on the sample, at a free port. */
    static List<String> server(String command, Path data, int kafkaPort) {
        List<String> args = new ArrayList<>(List.of(command, "--data", data.toString()));
        args.addAll(List.of("--port", String.valueOf(Child.freePort())));
        args.addAll(
                command.equals("up")
                        ? List.of("--kafka-port", String.valueOf(kafkaPort))
                        : List.of("--kafka", "127.0.0.1:" + kafkaPort));
        // For a century, Kafka deletes nothing and no job expires.
        args.addAll(List.of("--retention", "73000d", "--expiry", "36500d"));
        return args;
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
