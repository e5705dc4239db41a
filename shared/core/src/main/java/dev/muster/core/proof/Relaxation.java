package dev.muster.core.proof;

import dev.muster.core.presolve.Instance;
import java.util.Arrays;

/**
 * The linear relaxation of an instance without pair costs. Its columns are the candidates, then one "missed" column for
 * each skill that is not required. Its rows are the skills, then the limits that apply.
 */
final class Relaxation {
    private Relaxation() {}

    static DualSimplex of(Instance instance) {
        int skills = instance.skillCount();
        int candidates = instance.candidateCount();
        double[] rightSide = new double[skills + 3];
        Arrays.fill(rightSide, 0, skills, 1);
        int rows = skills;
        int budgetRow = instance.feeLimit() > 0 && instance.feeLimit() < Double.POSITIVE_INFINITY ? rows++ : -1;
        int sizeRow = instance.sizeLimit() < skills ? rows++ : -1;
        int coverageRow = instance.minCovered() > 0 ? rows++ : -1;
        int[][] entryRows = new int[candidates + skills][];
        double[][] entries = new double[candidates + skills][];
        double[] costs = new double[candidates + skills];
        int columns = 0;
        for (; columns < candidates; columns++) {
            costs[columns] = instance.cost(columns);
            int[] own = instance.skillsOf(columns);
            int length = own.length + (budgetRow < 0 ? 0 : 1) + (sizeRow < 0 ? 0 : 1);
            entryRows[columns] = Arrays.copyOf(own, length);
            entries[columns] = new double[length];
            Arrays.fill(entries[columns], 1);
            if (budgetRow >= 0) {
                entryRows[columns][own.length] = budgetRow;
                entries[columns][own.length] = -instance.fee(columns) / instance.feeLimit();
                rightSide[budgetRow] = -1;
            }
            if (sizeRow >= 0) {
                entryRows[columns][length - 1] = sizeRow;
                entries[columns][length - 1] = -1;
                rightSide[sizeRow] = -instance.sizeLimit();
            }
        }
        for (int skill = 0; skill < skills; skill++) {
            if (!instance.isRequired(skill)) {
                entryRows[columns] = coverageRow < 0 ? new int[] {skill} : new int[] {skill, coverageRow};
                entries[columns] = coverageRow < 0 ? new double[] {1} : new double[] {1, -1};
                costs[columns++] = instance.prize(skill);
            }
        }
        if (coverageRow >= 0) {
            rightSide[coverageRow] = instance.minCovered() - skills;
        }
        return new DualSimplex(entryRows, entries, Arrays.copyOf(costs, columns), Arrays.copyOf(rightSide, rows));
    }
}
