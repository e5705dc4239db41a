package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.core.Status;
import dev.muster.core.numbers.Amounts;
import dev.muster.messaging.protocol.JobLine;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Running totals over final results. The means are over those that have a team, and null until one has. */
@SuppressWarnings("EnumOrdinal") // The format version of the index covers them.
public final class Totals {
    private final int[] byStatus = new int[Status.values().length];
    private int optimal;
    private int unstaffed;
    private int teams;
    private double value;
    private double coverage;
    private long members;

    Totals() {}

    void add(JobLine result) {
        byStatus[result.status().ordinal()]++;
        optimal += result.optimal() ? 1 : 0;
        unstaffed += result.unstaffed() ? 1 : 0;
        if (result.hasTeam()) {
            teams++;
            value += result.value();
            coverage += result.coverage();
            members += result.teamSize();
        }
    }

    void add(Totals other) {
        Arrays.setAll(byStatus, status -> byStatus[status] + other.byStatus[status]);
        optimal += other.optimal;
        unstaffed += other.unstaffed;
        teams += other.teams;
        value += other.value;
        coverage += other.coverage;
        members += other.members;
    }

    public int count(Status status) {
        return byStatus[status.ordinal()];
    }

    public int optimal() {
        return optimal;
    }

    /** The optional tasks that an allocation left out. */
    public int unstaffed() {
        return unstaffed;
    }

    public double value() {
        return Amounts.clean(value, Math.abs(value));
    }

    public @Nullable Double meanValue() {
        return mean(value());
    }

    public @Nullable Double meanCoverage() {
        return mean(coverage);
    }

    public @Nullable Double meanTeamSize() {
        return mean((double) members);
    }

    private @Nullable Double mean(double sum) {
        return teams == 0 ? null : sum / teams;
    }

    void write(DataOutput out) throws IOException {
        for (int count : byStatus) {
            out.writeInt(count);
        }
        out.writeInt(optimal);
        out.writeInt(unstaffed);
        out.writeInt(teams);
        out.writeDouble(value);
        out.writeDouble(coverage);
        out.writeLong(members);
    }

    void read(DataInput in) throws IOException {
        for (int status = 0; status < byStatus.length; status++) {
            byStatus[status] = in.readInt();
        }
        optimal = in.readInt();
        unstaffed = in.readInt();
        teams = in.readInt();
        value = in.readDouble();
        coverage = in.readDouble();
        members = in.readLong();
    }
}
