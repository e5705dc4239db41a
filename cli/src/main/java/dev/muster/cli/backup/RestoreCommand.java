package dev.muster.cli.backup;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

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

/** Puts an export's pools into a deployment. It checks everything first, and never overwrites a pool. */
@Command(name = "import", description = "Puts the pools of an export, with their bookings and models, into Kafka.")
public final class RestoreCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", showDefaultValue = Visibility.NEVER, description = "A file that export wrote.")
    private Path file = Path.of("");

    @Mixin
    private Transfer transfer = new Transfer();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new BadInputException("invalid-file", "cannot read the file " + file);
        }
        List<PoolBackup> all = BackupFile.read(file);
        List<PoolBackup> pools = transfer
                .chosen(all.stream().map(PoolBackup::name).toList())
                .stream()
                .map(name -> find(all, name))
                .toList();
        transfer.run(deployment -> {
            requireAbsent(pools, deployment.names());
            for (PoolBackup pool : pools) {
                deployment.restore(pool);
                spec.commandLine().getOut().println("Imported " + Transfer.describe(pool));
            }
        });
        return ExitCode.OK;
    }

    private PoolBackup find(List<PoolBackup> pools, String name) {
        return pools.stream()
                .filter(pool -> pool.name().equals(name))
                .findAny()
                .orElseThrow(() -> new BadInputException("unknown-pool", file + " has no pool " + quote(name)));
    }

    private void requireAbsent(List<PoolBackup> pools, List<String> existing) {
        String taken = pools.stream()
                .map(PoolBackup::name)
                .filter(existing::contains)
                .map(BadInputException::quote)
                .collect(joining(", "));
        if (!taken.isEmpty()) {
            throw new BadInputException(
                    "invalid-value",
                    "nothing was imported, as these pools exist: " + taken
                            + ". Delete them first, or name the others with --pool");
        }
    }
}
