package dev.muster.worker.gnn.tensor;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DeviceMatricesTest {
    private final Torch torch = Torch.open(Resources.DEFAULTS);

    @AfterEach
    void free() {
        torch.close();
    }

    @Test
    void aLargeGraphGetsASparseProductThatIsRightBothWays() {
        int size = 200;
        SparseMatrix shift = new SparseMatrix();
        IntStream.range(0, size).forEach(row -> shift.add(row, (row + 1) % size, row + 1));
        DeviceMatrices matrices = new DeviceMatrices(torch, List.of(new SparseMatrix(), shift), size, size);
        float[] values = new float[2 * size];
        IntStream.range(0, values.length).forEach(at -> values[at] = at);
        Parameter input = new Parameter(torch.tensor(values, 2, size, 1), 0.9);

        NDArray product = Torch.recording(() -> matrices.times(input.value));
        Torch.differentiate(product);

        assertThat(matrices.isSparse()).isTrue();
        assertThat(product.getFloat(0, 7, 0)).isZero();
        assertThat(product.getFloat(1, 7, 0)).isEqualTo(8f * (size + 8));
        assertThat(input.value.getGradient().getFloat(1, 8, 0)).isEqualTo(8f);
    }
}
