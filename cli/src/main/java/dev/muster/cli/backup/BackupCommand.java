package dev.muster.cli.backup;

import dev.muster.core.BadInputException;
import dev.muster.messaging.backup.BackupFile;
import dev.muster.messaging.backup.PoolBackup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a deployment's pools to a file. */
@Command(name = "export", description = "Writes the pools, with their bookings and models, from Kafka to a zip file.")
public final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", showDefaultValue = Visibility.NEVER, description = "The file to write or replace.")
    private Path file = Path.of("");

    @Mixin
    private Transfer transfer = new Transfer();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder) || Files.isDirectory(file)) {
            throw new BadInputException("invalid-value", "cannot write " + file + ": name a file in a writable folder");
        }
        try {
            transfer.run(deployment -> {
                List<PoolBackup> pools = transfer.chosen(deployment.names()).stream()
                        .map(deployment::take)
                        .toList();
                // An empty file would replace the last good one after a mistyped prefix.
                if (pools.isEmpty()) {
                    throw new BadInputException("unknown-pool", "there is no pool in " + transfer.deployment());
                }
                BackupFile.write(file, pools);
                pools.forEach(pool -> spec.commandLine().getOut().println("Exported " + Transfer.describe(pool)));
            });
        } catch (IOException failure) {
            throw new IllegalStateException("cannot write " + file + ": " + failure.getMessage(), failure);
        }
        return ExitCode.OK;
    }
}
