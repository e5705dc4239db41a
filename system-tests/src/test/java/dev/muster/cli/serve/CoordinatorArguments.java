package dev.muster.cli.serve;

import dev.muster.coordinator.CoordinatorSettings;
import java.nio.file.Path;
import picocli.CommandLine;

/** Lets a test configure a coordinator in its own JVM with the options that a user would give. */
public final class CoordinatorArguments {
    private CoordinatorArguments() {}

    public static CoordinatorSettings parse(String host, int port, Path data, String... args) {
        return CommandLine.populateCommand(new CoordinatorOptions(), args).settings(host, port, data);
    }
}
