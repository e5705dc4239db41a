package dev.muster.core.problem;

import java.util.Arrays;

/**
 * The best way to seat a team that changes one member at a time.
 *
 * <p>Roles are bits, and a lower bit is the better seat to fill. A newcomer may take a seat whose holder moves on to
 * another role, and so on, until an open one is reached. Always ending at the best such seat keeps the seating optimal,
 * as the sets of seats that can be filled together form a matroid.
 */
public final class Seating {
    public static final int NONE = -1;

    private final int[] counts;
    private final int[] filled;
    /** By role: the roles that someone seated in it fits. */
    private final long[] moves;
    // By member, in order of joining.
    private long[] fits = new long[8];
    private int[] seats = new int[8];
    private int size;
    private long openRoles;
    private long rolesOfUnseated;

    /** @param counts the number of seats of each role */
    public Seating(int[] counts) {
        this.counts = counts;
        filled = new int[counts.length];
        moves = new long[counts.length];
        recount();
    }

    /** The role of the member at this position, or {@link #NONE}. */
    public int seatOf(int position) {
        return seats[position];
    }

    public int open(int role) {
        return counts[role] - filled[role];
    }

    /** The role that would fill one more seat if someone who fits these roles joined, or {@link #NONE}. */
    public int gainFrom(long roles) {
        long reached = roles;
        for (long fresh = openRoles == 0 ? 0 : roles; fresh != 0; ) {
            long further = movesFrom(fresh);
            fresh = further & ~reached;
            reached |= further;
        }
        return (reached & openRoles) == 0 ? NONE : Long.numberOfTrailingZeros(reached & openRoles);
    }

    /** The role that would fill one seat fewer if this member left, or {@link #NONE}. */
    public int lossFrom(int position) {
        if (seats[position] == NONE) {
            return NONE;
        }
        long feeders = feeders(seats[position]);
        return (feeders & rolesOfUnseated) != 0 ? NONE : Long.SIZE - 1 - Long.numberOfLeadingZeros(feeders);
    }

    /** Adds someone who fits these roles, at the next position. */
    public void add(long roles) {
        if (size == fits.length) {
            fits = Arrays.copyOf(fits, 2 * size);
            seats = Arrays.copyOf(seats, 2 * size);
        }
        int gained = gainFrom(roles);
        seats[size] = gained == NONE ? NONE : makeRoom(roles, gained);
        fits[size++] = roles;
        recount();
    }

    /** Removes a member. Those after them move up one position. */
    public void remove(int position) {
        int vacated = seats[position];
        int lost = lossFrom(position);
        if (lost != NONE) {
            makeRoom(1L << lost, vacated);
        } else if (vacated != NONE) {
            int standIn = firstWhoFits(NONE, feeders(vacated));
            seats[standIn] = makeRoom(fits[standIn], vacated);
        }
        size--;
        System.arraycopy(fits, position + 1, fits, position, size - position);
        System.arraycopy(seats, position + 1, seats, position, size - position);
        recount();
    }

    /** Moves members along a shortest chain into a free seat of one role, and returns which of {@code roles} it frees. */
    private int makeRoom(long roles, int free) {
        if ((roles >>> free & 1) != 0) {
            return free;
        }
        int nearer = makeRoom(roles | movesFrom(roles), free);
        long left = roles;
        while ((moves[Long.numberOfTrailingZeros(left)] >>> nearer & 1) == 0) {
            left &= left - 1;
        }
        int freed = Long.numberOfTrailingZeros(left);
        seats[firstWhoFits(freed, 1L << nearer)] = nearer;
        return freed;
    }

    private int firstWhoFits(int seat, long roles) {
        int position = 0;
        while (seats[position] != seat || (fits[position] & roles) == 0) {
            position++;
        }
        return position;
    }

    private long movesFrom(long roles) {
        long further = 0;
        for (long bits = roles; bits != 0; bits &= bits - 1) {
            further |= moves[Long.numberOfTrailingZeros(bits)];
        }
        return further;
    }

    /** This role, and those from which a chain of moves leads to it. */
    private long feeders(int role) {
        long feeders = 1L << role;
        for (long before = 0; before != feeders; ) {
            before = feeders;
            for (int other = 0; other < moves.length; other++) {
                feeders |= (moves[other] & feeders) == 0 ? 0 : 1L << other;
            }
        }
        return feeders;
    }

    private void recount() {
        Arrays.fill(filled, 0);
        Arrays.fill(moves, 0);
        rolesOfUnseated = 0;
        for (int position = 0; position < size; position++) {
            if (seats[position] == NONE) {
                rolesOfUnseated |= fits[position];
            } else {
                filled[seats[position]]++;
                moves[seats[position]] |= fits[position];
            }
        }
        openRoles = 0;
        for (int role = 0; role < counts.length; role++) {
            openRoles |= open(role) > 0 ? 1L << role : 0;
        }
    }
}
