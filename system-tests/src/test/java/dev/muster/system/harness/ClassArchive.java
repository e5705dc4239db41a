package dev.muster.system.harness;

import dev.muster.cli.Muster;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Class data sharing for child processes, which otherwise spend half of their short lives loading classes. The first
 * JVM that needs the archive has one {@code up --demo} write it, and children do without it until then.
 */
final class ClassArchive {
    private static final List<String> ENTRIES =
            List.of(System.getProperty("java.class.path").split(File.pathSeparator));
    /** An archive covers jars alone, and they must come first. */
    private static final String JARS = joined(ENTRIES.stream().filter(ClassArchive::isJar));

    private static final String CLASS_PATH =
            joined(Stream.concat(Stream.of(JARS), ENTRIES.stream().filter(entry -> !isJar(entry))));
    /** Named for the jars' times, as the JVM would pass over an archive of other ones. */
    private static final Path FILE =
            Path.of("target", "scratch", "classes-" + stamp() + ".jsa").toAbsolutePath();

    static {
        if (JARS.contains("muster-cli") && claim()) {
            CompletableFuture<?> unused = CompletableFuture.runAsync(ClassArchive::write);
        }
    }

    private ClassArchive() {}

    /** The flags that give a child the tests' class path. */
    static List<String> flags() {
        return Files.exists(FILE)
                ? List.of("-XX:SharedArchiveFile=" + FILE, "-Xlog:disable", "-cp", CLASS_PATH)
                : List.of("-cp", CLASS_PATH);
    }

    private static boolean claim() {
        try {
            Files.createDirectories(FILE.getParent());
            Files.createFile(Path.of(FILE + ".claimed"));
            return true;
        } catch (FileAlreadyExistsException byAnother) {
            return false;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void write() {
        Path partial = Path.of(FILE + ".partial");
        List<String> command = Child.java(List.of("-XX:ArchiveClassesAtExit=" + partial, "-cp", JARS));
        command.addAll(List.of(Muster.class.getName(), "up", "--demo", "--port", "0", "--kafka-port", "0"));
        try (Child up = Child.program(command, Map.of())) {
            if (up.awaitOutput("curl ").terminate() == 0) {
                Files.move(partial, FILE);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static long stamp() {
        return ENTRIES.stream()
                .filter(ClassArchive::isJar)
                .mapToLong(jar -> new File(jar).lastModified())
                .sum();
    }

    private static boolean isJar(String entry) {
        return entry.endsWith(".jar");
    }

    private static String joined(Stream<String> entries) {
        return entries.collect(Collectors.joining(File.pathSeparator));
    }
}
