package dev.muster.worker.gnn.tensor;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.muster.core.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.function.Supplier;

/**
 * One thread's door to libtorch, and the owner of the tensors made through it, which closing frees. A result belongs to
 * the owner of its left operand, so each step of a training also runs in an {@link ai.djl.ndarray.NDScope}.
 */
public final class Torch implements AutoCloseable {
    static {
        // Left alone, DJL calls a cloud metadata address, sends telemetry and downloads native libraries.
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.offline", "true");
    }

    /** One direct buffer for all uploads: DJL's own are freed only by a garbage collection, which may be far off. */
    private static final class Staging {
        private ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);

        ByteBuffer take(int bytes) {
            if (buffer.capacity() < bytes) {
                buffer = ByteBuffer.allocateDirect(Math.max(bytes, Math.min(buffer.capacity(), 1 << 26) * 2));
            }
            return buffer.slice(0, bytes).order(ByteOrder.nativeOrder());
        }
    }

    private final NDManager manager;
    private final Staging staging;

    private Torch(NDManager manager, Staging staging) {
        this.manager = manager;
        this.staging = staging;
    }

    /**
     * Loads libtorch for the calling thread.
     *
     * @throws BadInputException if the GPU that was asked for is not there, or does not work
     * @throws IllegalStateException if there is no libtorch for this platform
     */
    public static Torch open(Resources resources) {
        Engine engine = engine();
        DeviceChoice choice = resources.device();
        int gpus = choice.allowsGpu() ? engine.getGpuCount() : 0;
        boolean cuda = engine.hasCapability("CUDA");
        if (choice.needsGpu() && (!cuda || choice.gpuNumber() >= gpus)) {
            String reason = cuda
                    ? "CUDA finds " + gpus + " GPUs here"
                    : "this libtorch finds no CUDA GPU; it needs an NVIDIA driver, and PYTORCH_LIBRARY_PATH set to a"
                            + " CUDA build of libtorch";
            throw new BadInputException("no-gpu", "--device " + choice + " cannot be used: " + reason);
        }
        JniUtils.setNumThreads(resources.threads());
        JniUtils.setGradMode(false);
        if (cuda && gpus > 0) {
            Device gpu = Device.gpu(choice.gpuNumber());
            try (Torch trial = on(engine, gpu)) {
                if (DeviceTrial.passes(trial, choice)) {
                    return on(engine, gpu);
                }
            }
        }
        return on(engine, Device.cpu());
    }

    private static Torch on(Engine engine, Device device) {
        return new Torch(engine.newBaseManager(device), new Staging());
    }

    private static Engine engine() {
        try {
            return Engine.getEngine("PyTorch");
        } catch (RuntimeException | LinkageError failure) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IllegalStateException(
                    "the GNN solvers need libtorch, which cannot be loaded on " + System.getProperty("os.name") + " "
                            + System.getProperty("os.arch") + " (" + cause.getMessage() + "); use solver auto",
                    failure);
        }
    }

    /** An owner for tensors with a shorter life. */
    public Torch child() {
        return new Torch(manager.newSubManager(), staging);
    }

    Device device() {
        return manager.getDevice();
    }

    /** How many tensors this owner and its children hold. */
    int tensorCount() {
        return manager.getManagedArrays().size();
    }

    public NDArray tensor(float[] values, long... shape) {
        ByteBuffer bytes = staging.take(Math.multiplyExact(values.length, Float.BYTES));
        bytes.asFloatBuffer().put(values);
        return upload(bytes, DataType.FLOAT32, shape);
    }

    public NDArray indices(long[] values, long... shape) {
        ByteBuffer bytes = staging.take(Math.multiplyExact(values.length, Long.BYTES));
        bytes.asLongBuffer().put(values);
        return upload(bytes, DataType.INT64, shape);
    }

    public NDArray scalar(double value) {
        return tensor(new float[] {(float) value});
    }

    /** A COO matrix. DJL's {@code createCoo} lets go of the buffers that the matrix still reads from. */
    NDArray sparse(long[] rowsThenColumns, float[] values, long rows, long columns) {
        return JniUtils.createSparseCoo(
                (PtNDArray) indices(rowsThenColumns, 2, values.length),
                (PtNDArray) tensor(values, values.length),
                new Shape(rows, columns));
    }

    /** The tensor's numbers, good until it changes or closes. On the CPU nothing is copied. */
    public static FloatBuffer read(NDArray tensor) {
        return tensor.toByteBuffer(true).asFloatBuffer();
    }

    /**
     * Computes a tensor so that it can be differentiated. DJL's collector would do the same, but only one may be open
     * in a process, whereas libtorch records for each thread apart.
     */
    public static NDArray recording(Supplier<NDArray> forward) {
        JniUtils.setGradMode(true);
        try {
            return forward.get();
        } finally {
            JniUtils.setGradMode(false);
        }
    }

    /** Adds the gradient of the sum of these recorded losses to each parameter's. */
    public static void differentiate(NDArray losses) {
        JniUtils.backward((PtNDArray) losses, (PtNDArray) losses.onesLike(), false, false);
    }

    /** On the CPU a new tensor borrows its buffer, so it is copied. */
    private NDArray upload(ByteBuffer bytes, DataType type, long[] shape) {
        try (NDArray borrowed = manager.create(bytes, new Shape(shape), type)) {
            return borrowed.duplicate();
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}
