package dev.muster.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void knowsAWriteThatFoundNoRoomFromOtherFailures() {
        Throwable full = catchThrowable(() -> Files.write(Path.of("/dev/full"), new byte[1]));

        assertThat(Disk.ranOut(new IllegalStateException("wrapped", full))).isTrue();
        assertThat(Disk.ranOut(new IOException("Permission denied"))).isFalse();
    }

    @Test
    void measuresAndNamesTheDiskOfAFolderThatIsYetToBeMade(@TempDir Path parent) throws IOException {
        Disk disk = new Disk(parent.resolve("not/yet"));

        assertThat(disk.freeBytes()).isBetween(1L, parent.toFile().getTotalSpace());
        assertThat(disk.complaint())
                .contains(
                        Files.getFileStore(parent).name(),
                        parent.resolve("not/yet").toString());
    }
}
