package dev.muster.worker.gnn.tensor;

import static org.assertj.core.api.Assertions.assertThat;

/** Finds tensors that outlive their step or their work. */
public final class Leaks {
    private Leaks() {}

    public static void assertNone(Torch torch, DeviceWork work) {
        work.step(torch);
        int held = torch.tensorCount();
        work.step(torch);
        work.step(torch);
        assertThat(torch.tensorCount()).isPositive().isEqualTo(held);
        work.close();
        assertThat(torch.tensorCount()).isZero();
    }
}
