package dev.muster.system.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the error codes that no {@link BadRequests request} to an open, healthy server brings out. */
final class ErrorListing {
    private static final Pattern MODULE = Pattern.compile("<module>(.+)</module>");
    private static final List<String> CODES = List.of("""
            ambiguous-sheet forbidden forbidden-host internal-error invalid-request invalid-setting missing-payload
            no-gpu no-model nothing-to-learn out-of-memory queue-full too-large unauthorized unavailable unknown-format
            unreadable-file
            """.strip().split("\\s+"));

    private ErrorListing() {}

    static SortedSet<String> inSources(Path checkout) throws IOException {
        SortedSet<String> lines = new TreeSet<>();
        for (Path file : sources(checkout)) {
            String source = Files.readString(file);
            CODES.stream()
                    .filter(code -> source.contains('"' + code + '"'))
                    .forEach(code -> lines.add(code + ": error code"));
        }
        return lines;
    }

    private static List<Path> sources(Path checkout) throws IOException {
        List<Path> sources = new ArrayList<>();
        Matcher module = MODULE.matcher(Files.readString(checkout.resolve("pom.xml")));
        while (module.find()) {
            Path folder = checkout.resolve(module.group(1)).resolve("src/main/java");
            if (Files.isDirectory(folder)) {
                try (Stream<Path> files = Files.walk(folder)) {
                    files.filter(Files::isRegularFile).forEach(sources::add);
                }
            }
        }
        return sources;
    }
}
