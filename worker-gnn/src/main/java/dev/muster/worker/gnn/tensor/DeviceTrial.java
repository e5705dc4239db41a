package dev.muster.worker.gnn.tensor;

import ai.djl.ndarray.NDArray;
import dev.muster.core.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** CUDA counts a GPU that libtorch has no kernels for, and only a real operation shows that. */
final class DeviceTrial {
    private static final Logger LOG = LoggerFactory.getLogger(DeviceTrial.class);

    private DeviceTrial() {}

    /**
     * Whether the device computes as the networks need.
     *
     * @throws BadInputException if it does not, and the choice allows no other
     */
    static boolean passes(Torch device, DeviceChoice choice) {
        try {
            compute(device);
            return true;
        } catch (RuntimeException failure) {
            String reason = "a trial operation on the GPU failed ("
                    + String.valueOf(failure.getMessage()).lines().findFirst().orElse("")
                    + "); libtorch 2.7.1 for CUDA 12.8 needs compute capability 7.5 or higher";
            if (choice.needsGpu()) {
                throw new BadInputException("no-gpu", "--device " + choice + " cannot be used: " + reason);
            }
            LOG.warn("Using the CPU, as {}", reason);
            return false;
        }
    }

    /** A dense and a sparse product with their gradient. Reading the result waits for the kernels. */
    private static void compute(Torch device) {
        try (Torch torch = device.child()) {
            NDArray weights = torch.tensor(new float[] {1, 2}, 2, 1);
            weights.setRequiresGradient(true);
            NDArray dense = torch.tensor(new float[] {1, 2, 3, 4}, 2, 2);
            NDArray sparse = torch.sparse(new long[] {0, 1}, new float[] {5}, 1, 2);
            Torch.differentiate(Torch.recording(() -> sparse.matMul(dense.matMul(weights))));
            float gradient = Torch.read(weights.getGradient()).get(1);
            if (gradient != 5 * 4) {
                throw new IllegalStateException("it gave a wrong result");
            }
        }
    }
}
