package dev.muster.worker.gnn.tensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import org.junit.jupiter.api.Test;

/** With no GPU at hand, the CPU stands for one that works, and a closed device for one on which operations throw. */
class DeviceTrialTest {
    private static final DeviceChoice GPU = DeviceChoice.parse("gpu");

    @Test
    void aDeviceThatComputesPasses() {
        try (Torch torch = Torch.open(Resources.DEFAULTS)) {
            assertThat(DeviceTrial.passes(torch, GPU)).isTrue();
            assertThat(torch.tensorCount()).isZero();
        }
    }

    @Test
    void oneThatFailsIsPassedOverByAutoAndRefusedByName() {
        Torch broken = Torch.open(Resources.DEFAULTS);
        broken.close();

        assertThat(DeviceTrial.passes(broken, DeviceChoice.AUTO)).isFalse();
        assertThatThrownBy(() -> DeviceTrial.passes(broken, GPU))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--device gpu", "compute capability 7.5");
    }
}
