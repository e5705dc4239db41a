package dev.muster.core.proof;

import dev.muster.core.Role;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The linear relaxation of an instance, but for its pair costs and the rules that members be alike.
 *
 * <p>Its columns are the candidates, then the missed share of each skill and role that is not required. Its rows are
 * the skills, the limits that apply, the roles and the quotas. Those who fit several roles fill none directly: all who
 * fit the same ones share a row, from which a column leads to each of their roles. That is a flow, so whole candidates
 * fill whole seats.
 */
final class Relaxation {
    private static final int NO_ROW = -1;

    private final Instance instance;
    private final @Nullable Requirements requirements;
    private double[] rightSide = new double[32];
    private int rows;
    private final int budgetRow;
    private final int sizeRow;
    private final int coverageRow;
    private final int firstRoleRow;
    private int[] leastRows = {};
    private int[] mostRows = {};
    /** By set of several roles: the row of those who fit just these. */
    private final Map<Long, Integer> sharedRows = new LinkedHashMap<>();

    private final List<int[]> columnRows = new ArrayList<>();
    private final List<double[]> columnEntries = new ArrayList<>();
    private final DoubleStream.Builder costs = DoubleStream.builder();
    // The column in hand.
    private int[] entryRows = {};
    private double[] entries = {};
    private int entryCount;

    /** Lays out the rows, which is quick. */
    Relaxation(Instance instance) {
        this.instance = instance;
        requirements = instance.requirements();
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            row(1);
        }
        budgetRow = instance.feeLimit() > 0 && instance.feeLimit() < Double.POSITIVE_INFINITY ? row(-1) : NO_ROW;
        sizeRow = instance.sizeLimit() < instance.mostMembers() ? row(-instance.sizeLimit()) : NO_ROW;
        coverageRow = instance.minCovered() > 0 ? row(instance.minCovered() - instance.coverLimit()) : NO_ROW;
        firstRoleRow = rows;
        if (requirements != null) {
            addRows(requirements);
        }
    }

    int rowCount() {
        return rows;
    }

    DualSimplex simplex() {
        entryRows = new int[rows];
        entries = new double[rows];
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            addCandidate(candidate);
        }
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            if (!instance.isRequired(skill)) {
                addMissed(skill, 1, instance.prize(skill));
            }
        }
        if (requirements != null) {
            addSeatColumns(requirements.roles());
        }
        return new DualSimplex(
                columnRows.toArray(int[][]::new),
                columnEntries.toArray(double[][]::new),
                costs.build().toArray(),
                Arrays.copyOf(rightSide, rows));
    }

    private void addRows(Requirements staffing) {
        staffing.roles().forEach(role -> row(role.count()));
        for (long roles : staffing.rolesOfIncluded()) {
            int row = seatRow(roles);
            if (row != NO_ROW) {
                rightSide[row]--;
            }
        }
        int[] counts = new int[staffing.quotaCount()];
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            seatRow(staffing.rolesOf(candidate));
            for (int quota : staffing.quotasOf(candidate)) {
                counts[quota]++;
            }
        }
        leastRows = new int[counts.length];
        mostRows = new int[counts.length];
        for (int quota = 0; quota < counts.length; quota++) {
            leastRows[quota] = staffing.least(quota) > 0 ? row(staffing.least(quota)) : NO_ROW;
            mostRows[quota] = staffing.most(quota) < counts[quota] ? row(-staffing.most(quota)) : NO_ROW;
        }
    }

    /** The row that someone who fits these roles counts in. */
    private int seatRow(long roles) {
        if (Long.bitCount(roles) > 1) {
            return sharedRows.computeIfAbsent(roles, unused -> row(0));
        }
        return roles == 0 ? NO_ROW : firstRoleRow + Long.numberOfTrailingZeros(roles);
    }

    private void addCandidate(int candidate) {
        for (int skill : instance.skillsOf(candidate)) {
            entry(skill, 1);
        }
        entry(budgetRow, -instance.fee(candidate) / instance.feeLimit());
        entry(sizeRow, -1);
        if (requirements != null) {
            entry(seatRow(requirements.rolesOf(candidate)), 1);
            for (int quota : requirements.quotasOf(candidate)) {
                entry(leastRows[quota], 1);
                entry(mostRows[quota], -1);
            }
        }
        endColumn(instance.cost(candidate));
    }

    private void addSeatColumns(List<Role> roles) {
        for (int role = 0; role < roles.size(); role++) {
            if (roles.get(role).optional()) {
                addMissed(firstRoleRow + role, roles.get(role).count(), instance.seatPrize(role));
            }
        }
        sharedRows.forEach((fitted, row) -> {
            for (long bits = fitted; bits != 0; bits &= bits - 1) {
                int role = Long.numberOfTrailingZeros(bits);
                entry(row, -roles.get(role).count());
                entry(firstRoleRow + role, roles.get(role).count());
                endColumn(0);
            }
        });
    }

    private void addMissed(int row, int count, double prize) {
        entry(row, count);
        entry(coverageRow, -count);
        endColumn(count * prize);
    }

    private int row(double atLeast) {
        if (rows == rightSide.length) {
            rightSide = Arrays.copyOf(rightSide, 2 * rows);
        }
        rightSide[rows] = atLeast;
        return rows++;
    }

    private void entry(int row, double value) {
        if (row != NO_ROW) {
            entryRows[entryCount] = row;
            entries[entryCount++] = value;
        }
    }

    private void endColumn(double cost) {
        columnRows.add(Arrays.copyOf(entryRows, entryCount));
        columnEntries.add(Arrays.copyOf(entries, entryCount));
        costs.add(cost);
        entryCount = 0;
    }
}
