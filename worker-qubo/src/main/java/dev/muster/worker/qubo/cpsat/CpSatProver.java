package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolverResponse;
import com.google.ortools.sat.CpSolverStatus;
import dev.muster.core.Control;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.proof.Leaderboard;
import dev.muster.core.proof.Prover;

/**
 * Proves with CP-SAT, starting from the best team on the board.
 *
 * <p>The model's loss and budget never exceed the true ones, so its minimum is a bound on every choice that has not
 * been seen. Each choice that it returns is scored exactly and then ruled out, until that bound reaches the board's
 * cutoff. With amounts that scale to integers, one team takes one round.
 */
final class CpSatProver implements Prover {
    @Override
    public boolean prove(Leaderboard board, Control control) {
        CpModel model = CpSatRunner.newModel();
        WholeSum terms = new WholeSum();
        TeamModel team = new TeamModel(model, board.instance(), terms);
        WholeSum.Scaled loss = terms.scaled();
        model.minimize(loss.sum());
        if (board.places() > 1 || !loss.exact()) {
            team.forbidNeedlessMembers();
        }
        if (!board.entries().isEmpty()) {
            team.hint(board.entries().get(0).candidates());
        }
        while (!control.shouldStop()) {
            CpSolverResponse response = CpSatRunner.solve(
                    model,
                    control,
                    board.instance().problem().options().seed(),
                    parameters -> parameters.setLinearizationLevel(2).setAbsoluteGapLimit(0),
                    solution -> board.offer(team.read(solution::booleanValue)));
            if (response.getStatus() == CpSolverStatus.INFEASIBLE) {
                return true;
            }
            double leastLoss = response.getBestObjectiveBound() * loss.unit();
            board.raiseLeastLoss(leastLoss);
            if (response.getStatus() != CpSolverStatus.OPTIMAL) {
                return false;
            }
            int[] found = team.read(variable -> response.getSolution(variable.getIndex()) == 1);
            board.offer(found);
            if (leastLoss >= Amounts.floor(board.cutoff())) {
                return true;
            }
            team.forbid(found);
            model.clearHints();
        }
        return false;
    }
}
