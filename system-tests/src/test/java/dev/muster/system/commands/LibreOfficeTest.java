package dev.muster.system.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.testing.Needs;
import dev.muster.formats.Job;
import dev.muster.formats.Limits;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.output.JobCsv;
import dev.muster.formats.table.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that a real spreadsheet saves read right, and ours open in it. */
class LibreOfficeTest {
    private static final List<Expert> EXPERTS =
            List.of(Expert.of("zoë", 1250.5, "java", "café"), Expert.of("007", 40, "sql"), Expert.of("1001", 3, "go"));

    @TempDir
    private static Path folder;

    @Test
    void readsItsXlsxAndItsCsv() throws Exception {
        Files.writeString(
                folder.resolve("roster.csv"),
                "Our roster\n\nName,Skills,Hourly Rate\nzoë,java;café,\"$1,250.50\"\n\"=\"\"007\"\"\",sql,40\n1001,go,=1+2\n");
        // Comma, quote, UTF-8, from row 1, US English, with currencies detected.
        soffice("--infilter=CSV:44,34,76,1,,1033,false,true", "--convert-to", "xlsx", "roster.csv");
        assertThat(experts(Source.of(folder.resolve("saved/roster.xlsx")), Map.of()))
                .isEqualTo(EXPERTS);

        // Semicolon, quote, Windows-1252.
        soffice("--convert-to", "csv:Text - txt - csv (StarCalc):59,34,1", "saved/roster.xlsx");
        assertThat(Files.readString(folder.resolve("saved/roster.csv"), ISO_8859_1))
                .contains("zoë;", "$1,250.50");
        assertThat(experts(Source.of(folder.resolve("saved/roster.csv")), Map.of()))
                .isEqualTo(EXPERTS);
    }

    @Test
    void opensOurCsvWithIdsAndAccentsIntact() throws Exception {
        List<String> ids = List.of("007", "zoë", "1e5", "12345678901234567890", "1.50", "1001", "東京");
        List<Job> jobs = Stream.concat(ids.stream(), Stream.of("=1+1"))
                .map(id -> new Job(
                        "j",
                        Matcher.exact().match(Pool.of(Expert.of(id, 1, "x")), Task.of(id, "x"), Options.DEFAULTS),
                        null))
                .toList();
        Files.writeString(
                folder.resolve("plain.csv"), jobs.stream().map(JobCsv::row).collect(joining("", JobCsv.HEADER, "")));
        Files.writeString(
                folder.resolve("sheet.csv"),
                jobs.stream().map(JobCsv::spreadsheetRow).collect(joining("", JobCsv.HEADER, "")));
        // The plain form needs "Format quoted field as text", and the other only UTF-8.
        soffice("--infilter=CSV:44,34,76,1,,1033,true", "--convert-to", "xlsx", "plain.csv");
        soffice("--infilter=CSV:44,34,76", "--convert-to", "xlsx", "sheet.csv");

        for (String name : List.of("saved/plain.xlsx", "saved/sheet.xlsx")) {
            List<Expert> shown =
                    experts(Source.of(folder.resolve(name)), Map.of("column.id", "taskId", "column.skills", "team"));
            assertThat(shown)
                    .as(name)
                    .map(Expert::id)
                    .startsWith(ids.toArray(String[]::new))
                    .last()
                    .asString()
                    .endsWith("=1+1");
            assertThat(shown).allSatisfy(row -> assertThat(row.skills()).containsExactly(row.id()));
        }
    }

    private static List<Expert> experts(Source source, Map<String, String> options) {
        return new Importer(ReadOptions.of(options), Limits.DEFAULTS, reading -> {})
                .pool(PoolFiles.of(source))
                .experts()
                .toList();
    }

    private static void soffice(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("soffice", "libreoffice").toString(),
                "-env:UserInstallation=" + folder.resolve("profile").toUri(),
                "--headless",
                "--outdir",
                "saved"));
        command.addAll(3, List.of(arguments).subList(0, arguments.length - 1));
        command.add(arguments[arguments.length - 1]);
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue())
                    .as(Files.readString(folder.resolve("log")))
                    .isZero();
        } finally {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
        }
    }
}
