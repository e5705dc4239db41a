package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.table.Source;
import java.util.Arrays;

/** Any bytes, read as each kind of file, give what they hold or a refusal. The first byte picks the kind. */
public final class FileFuzzer {
    private static final Limits LIMITS =
            Limits.DEFAULTS.with("xlsxBytes", 1 << 20).with("skills", 50);
    private static final Source EXPERTS =
            Source.of("experts", "id,skills,cost\na,java,1\nb,sql,2\n1,go,3\n".getBytes(UTF_8));

    private FileFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            read(input[0], Arrays.copyOfRange(input, 1, input.length));
        }
    }

    static void read(int kind, byte[] bytes) {
        Source file = Source.of("file", bytes);
        Importer importer = new Importer(ReadOptions.NONE, LIMITS, Reading::describe);
        try {
            switch (kind & 3) {
                case 0 -> importer.pool(PoolFiles.of(file));
                case 1 -> importer.tasks(file);
                case 2 -> importer.pool(PoolFiles.of(EXPERTS, file, 1));
                default -> importer.pool(new PoolFiles(EXPERTS, null, file, 10.0, null, null));
            }
        } catch (BadInputException refusal) {
            if (refusal.getMessage().indexOf('\u001B') >= 0) {
                throw new AssertionError("a message passes on an escape character", refusal);
            }
        }
    }
}
