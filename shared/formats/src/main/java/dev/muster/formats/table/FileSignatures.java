package dev.muster.formats.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;
import java.util.regex.Pattern;

/** Tells the kind of a file from its first bytes, as names and content types often lie. */
final class FileSignatures {
    private static final Map<String, String> FOREIGN = Map.ofEntries(
            Map.entry("\u00D0\u00CF\u0011\u00E0", "an old Excel file (xls), or a workbook with a password"),
            Map.entry("%PDF-", "a PDF document"),
            Map.entry("\u0089PNG", "a PNG image"),
            Map.entry("\u00FF\u00D8\u00FF", "a JPEG image"),
            Map.entry("GIF8", "a GIF image"),
            Map.entry("\u001F\u008B", "a gzip archive"),
            Map.entry("\u00FD7zXZ", "an xz archive"),
            Map.entry("7z\u00BC\u00AF", "a 7-Zip archive"),
            Map.entry("Rar!\u001A", "a RAR archive"),
            Map.entry("PAR1\u0015", "a Parquet file"),
            Map.entry("ARROW1\0", "an Arrow (Feather) file"),
            Map.entry("SQLite format 3", "an SQLite database"),
            Map.entry("{\\rtf", "an RTF document"));

    private static final Pattern MARKUP =
            Pattern.compile("\\s*<(\\?xml|!doctype|!--|html|table|head|body|meta)", Pattern.CASE_INSENSITIVE);
    private static final Pattern JSON =
            Pattern.compile("\\s*+(?:(?://[^\\n]*+|/\\*[^*]*+\\*/)\\s*+){0,50}+(\\{|\\[\\s*+([\\[{\\]/]|$))");

    private FileSignatures() {}

    static boolean isZip(byte[] head) {
        return head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] < ' ' && head[3] < '\t';
    }

    static void refuseForeign(byte[] head) {
        String bytes = new String(head, ISO_8859_1);
        FOREIGN.forEach((signature, kind) -> {
            if (bytes.startsWith(signature)) {
                throw FileDamage.unsupported(kind);
            }
        });
    }

    /** Whether the text that starts a file is JSON. Markup is refused. */
    static boolean isJson(String head) {
        if (MARKUP.matcher(head).lookingAt()) {
            throw FileDamage.unsupported("an HTML or XML document");
        }
        return JSON.matcher(head).lookingAt();
    }
}
