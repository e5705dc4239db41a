package dev.muster.worker.gnn.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.SolverName;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.qubo.Formulation;
import dev.muster.worker.gnn.Market;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LossTest {
    private static final Options.Builder COMBINED = Market.options(SolverName.GNN, Objective.COMBINED_COST);

    private final Torch torch = Torch.open(Resources.DEFAULTS);

    @AfterEach
    void free() {
        torch.close();
    }

    @Test
    void theExpectedLossOfASureTeamIsItsShortfall() {
        Instance instance = Presolve.reduced(Market.problem(4, COMBINED));
        Energy energy = Energy.expected(instance, Graph.of(instance, Resources.DEFAULTS));
        int[] team = {0, 2, 5};
        TeamState state = new TeamState(instance);
        state.reset(team);
        float[] logits = Loss.filled(energy.variables, -30);
        IntStream.of(team).forEach(member -> logits[member] = 30);

        assertThat(loss(energy, logits) * energy.unit).isCloseTo(state.loss(), within(1e-2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theRelaxedQuboAgreesWithQAtEveryCorner(boolean published) {
        Instance instance = Presolve.reduced(Market.problem(4, Market.options(SolverName.GNN, Objective.MAX_K_COVER)));
        Formulation formulation = Formulation.of(instance, Penalties.DERIVED);
        Energy energy = Energy.qubo(formulation, published, Resources.DEFAULTS);
        Random random = new Random(1);
        for (int corner = 0; corner < 10; corner++) {
            boolean[] y = new boolean[formulation.size()];
            float[] logits = new float[y.length];
            for (int variable = 0; variable < y.length; variable++) {
                y[variable] = random.nextInt(3) == 0;
                int skills = instance.skillCount();
                int graphNodes = skills + instance.candidateCount();
                int node = variable < graphNodes ? Math.floorMod(variable - skills, graphNodes) : variable;
                logits[node] = y[variable] ? 30 : -30;
            }
            assertThat(loss(energy, logits) * energy.unit + energy.constant)
                    .isCloseTo(formulation.energy(y) + instance.idealValue(), within(0.1));
        }
    }

    private double loss(Energy energy, float[] logits) {
        return new Loss(torch, List.of(energy), logits.length)
                .of(torch.tensor(logits, 1, logits.length, 1), torch.scalar(0))
                .toFloatArray()[0];
    }
}
