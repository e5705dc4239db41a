package dev.muster.system.deploy;

import dev.muster.system.harness.TestKafka;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays out what each image holds in {@code /opt/muster}, with the scripts that the Dockerfile uses. */
final class Images {
    private static final Path FOLDER = TestKafka.scratch("images");
    private static final Map<String, Path> LAID_OUT = new HashMap<>();

    private Images() {}

    static List<Path> libraries(String image) {
        return Tools.run(Map.of(), Tools.file("deploy/docker/libraries"), image)
                .lines()
                .map(Path::of)
                .toList();
    }

    /** The image's {@code bin/muster}, in a path with a space. */
    static synchronized Path launcher(String image) {
        return LAID_OUT.computeIfAbsent(image, name -> {
            try {
                Path lib = Files.createDirectories(FOLDER.resolve("the " + name + "/lib"));
                Files.createSymbolicLink(lib.resolve("muster-cli.jar"), Tools.file("cli/target/muster-cli.jar"));
                for (Path jar : libraries(name)) {
                    Files.createSymbolicLink(lib.resolve(jar.getFileName()), jar);
                }
                return Files.copy(
                        Tools.file("deploy/archive/bin/muster"),
                        Files.createDirectory(lib.resolveSibling("bin")).resolve("muster"),
                        StandardCopyOption.COPY_ATTRIBUTES);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }
}
