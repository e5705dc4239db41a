package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.muster.formats.importer.Workbooks;
import java.util.Arrays;
import java.util.Map;

/** Fuzzes what is inside a workbook, which random changes to a zip would never reach. NUL separates the parts. */
public final class XlsxFuzzer {
    private XlsxFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String[] parts = Arrays.copyOf(new String(input, UTF_8).split("\0", -1), 3);
        FileFuzzer.read(
                input.length & 1,
                Workbooks.of(
                        Map.of("Sheet1", parts[0]),
                        requireNonNullElse(parts[1], ""),
                        requireNonNullElse(parts[2], "")));
    }
}
