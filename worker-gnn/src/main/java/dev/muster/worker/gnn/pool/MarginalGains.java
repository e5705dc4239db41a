package dev.muster.worker.gnn.pool;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.ArrayList;
import java.util.List;

/** How much the expected value rises with each candidate rather than without, if the others join by their chances. */
final class MarginalGains {
    private final Loss loss;
    private final DeviceMatrices skillsOfCandidates;
    /** For the size limit and for the budget: how much of it each candidate uses. */
    private final List<NDArray> uses = new ArrayList<>();

    MarginalGains(Torch torch, Loss loss, List<Energy> energies, int nodes) {
        this.loss = loss;
        List<SparseMatrix> skills =
                energies.stream().map(each -> each.holders.transposed()).toList();
        skillsOfCandidates = new DeviceMatrices(torch, skills, nodes, loss.skills);
        for (int limit : List.of(0, 1)) {
            uses.add(Loss.columns(torch, energies, nodes, each -> each.usage.denseRow(limit, nodes)));
        }
    }

    /** Takes logits and their masked sigmoid, and gives {@code [task, node, start]}. */
    NDArray of(NDArray logits, NDArray chances) {
        // Dividing by 1 − π takes the candidate's own share out of the risk.
        NDArray gains = skillsOfCandidates
                .times(loss.prizesAtRisk(logits))
                .div(Activation.sigmoid(logits.neg()))
                .sub(loss.costs(chances));
        NDArray overuse = loss.overuse(chances);
        if (overuse != null) {
            NDList limits = overuse.split(2, 1);
            for (int limit = 0; limit < limits.size(); limit++) {
                NDArray without = limits.get(limit).sub(uses.get(limit).mul(chances));
                gains = gains.sub(Activation.relu(without.add(uses.get(limit)))).add(Activation.relu(without));
            }
        }
        return gains;
    }
}
