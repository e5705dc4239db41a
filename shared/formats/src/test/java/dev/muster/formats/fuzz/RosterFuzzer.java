package dev.muster.formats.fuzz;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Fees;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.importer.Suggestion;
import dev.muster.formats.table.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Any bytes, under a mix of the options for untidy files, are read or refused, and a refusal's suggestion settles it.
 * The bits of the first two bytes choose the kind of file and the options; {@code @@} is experts with none.
 */
public final class RosterFuzzer {
    private static final Limits LIMITS =
            Limits.DEFAULTS.with("xlsxBytes", 1 << 20).with("skills", 50);
    private static final List<Map.Entry<String, String>> OPTIONS = List.of(
            Map.entry("matrix", "auto"),
            Map.entry("transpose", "yes"),
            Map.entry("ids", "rows"),
            Map.entry("range", "mid"),
            Map.entry("unpriced", "skip"),
            Map.entry("separator", "space"),
            Map.entry("level-suffix", "yes"),
            Map.entry("legend", "Gold=3"),
            Map.entry("attributes", "Country"),
            Map.entry("vocabulary", "standard"),
            Map.entry("empty-tasks", "skip"));

    private RosterFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length < 2) {
            return;
        }
        int bits = (input[0] & 63) | (input[1] & 63) << 6;
        boolean ofTasks = (bits & 1) != 0;
        Map<String, String> options = new HashMap<>();
        for (int at = 0; at < OPTIONS.size(); at++) {
            if ((bits >> (at + 1) & 1) != 0) {
                options.put(OPTIONS.get(at).getKey(), OPTIONS.get(at).getValue());
            }
        }
        Source file = Source.of("file", Arrays.copyOfRange(input, 2, input.length));
        try {
            read(file, ofTasks, options);
        } catch (BadInputException refusal) {
            if (refusal.getMessage().indexOf('\u001B') >= 0) {
                throw new AssertionError("a message passes on an escape character", refusal);
            }
            Suggestion suggestion = Suggestion.of(refusal);
            if (suggestion != null) {
                options.putAll(suggestion.options());
                read(file, ofTasks, options);
            }
        }
    }

    private static void read(Source file, boolean ofTasks, Map<String, String> options) {
        Importer importer = new Importer(ReadOptions.of(options), LIMITS, Reading::describe);
        if (ofTasks) {
            importer.tasks(file);
        } else {
            importer.pool(PoolFiles.of(file), Fees.ALL_OR_NONE);
        }
    }
}
