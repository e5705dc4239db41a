package dev.muster.worker.gnn.graph;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@link Energy} of several tasks on the device. Logits are {@code [task, node, start]}. */
public final class Loss {
    private static final int[] OVER_ROWS = {1};

    /** 1 for each variable, 0 for other nodes and padding. */
    public final NDArray mask;

    /** How many rows {@link #prizesAtRisk} has. */
    public final int skills;

    private final NDArray linear;
    private final NDArray square;
    private final NDArray prizes;
    private final NDArray allowances;
    // A term that none of the tasks has is left out.
    private final @Nullable NDArray crowding;
    private final @Nullable DeviceMatrices couplings;
    private final @Nullable DeviceMatrices holders;
    private final @Nullable DeviceMatrices usage;

    public Loss(Torch torch, List<Energy> energies, int nodes) {
        skills = Math.max(
                1, energies.stream().mapToInt(each -> each.prizes.length).max().orElseThrow());
        mask = columns(torch, energies, nodes, each -> filled(each.variables, 1));
        linear = columns(torch, energies, nodes, each -> each.linear);
        square = columns(torch, energies, nodes, each -> each.square);
        prizes = columns(torch, energies, skills, each -> each.prizes);
        allowances = columns(torch, energies, 2, each -> each.allowances);
        crowding = energies.stream().anyMatch(each -> each.crowding != 0)
                ? columns(torch, energies, 1, each -> filled(1, each.crowding))
                : null;
        couplings = matrices(torch, energies, each -> each.couplings, nodes, nodes);
        holders = matrices(torch, energies, each -> each.holders, skills, nodes);
        usage = matrices(torch, energies, each -> each.usage, 2, nodes);
    }

    /** The loss of each start, as {@code [task, 1, start]}, with the regulariser α·Σ π(1 − π). */
    public NDArray of(NDArray logits, NDArray alpha) {
        NDArray chances = Activation.sigmoid(logits).mul(mask);
        NDArray loss = total(addPairs(square.sub(alpha).mul(chances).add(linear.add(alpha)), chances)
                .mul(chances));
        if (holders != null) {
            loss = loss.add(total(prizesAtRisk(logits)));
        }
        NDArray overuse = overuse(chances);
        return overuse == null ? loss : loss.add(total(Activation.relu(overuse)));
    }

    /** For an expected value: what each candidate costs, with their pairs, if the others join by their chances. */
    public NDArray costs(NDArray chances) {
        NDArray halfOfPairs = addPairs(square.mul(chances), chances);
        return linear.add(halfOfPairs).add(halfOfPairs);
    }

    private NDArray addPairs(NDArray rates, NDArray chances) {
        NDArray coupled = couplings == null ? rates : rates.add(couplings.times(chances));
        return crowding == null ? coupled : coupled.add(total(chances).mul(crowding));
    }

    /** For each skill, its prize times the chance that no member has it, as {@code [task, skill, start]}. */
    public NDArray prizesAtRisk(NDArray logits) {
        // The log of 1 − sigmoid is −softplus, which stays exact where the product itself would round to 0.
        return holders == null
                ? prizes
                : holders.times(Activation.softPlus(logits)).neg().exp().mul(prizes);
    }

    /** How far each limit is exceeded, as {@code [task, 2, start]}; null if no task has a limit. */
    @Nullable
    public NDArray overuse(NDArray chances) {
        return usage == null ? null : usage.times(chances).sub(allowances);
    }

    static NDArray total(NDArray values) {
        return values.sum(OVER_ROWS, true);
    }

    /** A vector for each task, padded with zeros, as {@code [task, length, 1]}. */
    public static <T> NDArray columns(Torch torch, List<T> tasks, int length, Function<T, float[]> vector) {
        float[] values = new float[tasks.size() * length];
        for (int task = 0; task < tasks.size(); task++) {
            float[] own = vector.apply(tasks.get(task));
            System.arraycopy(own, 0, values, task * length, own.length);
        }
        return torch.tensor(values, tasks.size(), length, 1);
    }

    public static float[] filled(int length, double value) {
        float[] values = new float[length];
        Arrays.fill(values, (float) value);
        return values;
    }

    private static @Nullable DeviceMatrices matrices(
            Torch torch, List<Energy> energies, Function<Energy, SparseMatrix> part, int rows, int columns) {
        List<SparseMatrix> matrices = energies.stream().map(part).toList();
        return matrices.stream().allMatch(each -> each.size() == 0)
                ? null
                : new DeviceMatrices(torch, matrices, rows, columns);
    }
}
