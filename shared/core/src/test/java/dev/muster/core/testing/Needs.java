package dev.muster.core.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Things that some tests need and a user's machine may lack. Their absence is a skip there, and a failure under CI. */
public final class Needs {
    private Needs() {}

    /** The top folder of the checkout. */
    public static Path projectRoot() {
        return Path.of(System.getProperty("muster.root", ".")).toAbsolutePath().normalize();
    }

    /** The public data sets with known optima, which may not be redistributed and so sit beside the checkout. */
    public static Path referenceData() {
        Path data = projectRoot().resolveSibling("shared").resolve("data");
        require(Files.isDirectory(data), "the reference data in ../shared/data");
        return data;
    }

    /** Something in the checkout that an optional step makes. */
    public static Path file(String path) {
        Path file = projectRoot().resolve(path);
        require(Files.exists(file), path);
        return file;
    }

    /** The first of these programs that is on the PATH. */
    public static Path program(String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), String.join(" or ", names) + " on the PATH");
        return found.orElseThrow();
    }

    private static void require(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI must provide " + what);
        }
        assumeTrue(present, "needs " + what);
    }
}
