package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The best distinct feasible choices of an instance so far, and what is known of the rest. Every phase of an exact
 * search writes to one. Lower loss ranks first, then more coverage, then fewer members.
 */
public final class Leaderboard {
    /** A choice of candidates, rising. */
    @SuppressWarnings("ArrayRecordComponent") // Compared by Arrays.equals alone.
    public record Entry(int[] candidates, double loss, int covered) {}

    private final Instance instance;
    private final int places;
    private final Control control;
    private final List<Entry> entries = new ArrayList<>(2);
    /** Only a choice of less loss than this gets a place. */
    private final double ceiling;

    private double cutoff;

    private volatile double leastLoss;
    /** Whether the quick ways to a bound have all been tried, so that what is left is the long search. */
    volatile boolean isInLongSearch;

    Leaderboard(Instance instance, int places, Control control) {
        this(instance, places, Double.POSITIVE_INFINITY, control);
    }

    Leaderboard(Instance instance, int places, double ceiling, Control control) {
        this.ceiling = ceiling;
        cutoff = ceiling;
        this.instance = instance;
        this.places = places;
        this.control = control;
    }

    public Instance instance() {
        return instance;
    }

    /** How many choices are wanted. */
    public int places() {
        return places;
    }

    /** Best first. */
    public List<Entry> entries() {
        return entries;
    }

    /** The loss that a choice must beat to get a place. */
    public double cutoff() {
        return cutoff;
    }

    /** No feasible choice has a lower loss. */
    double leastLoss() {
        return entries.isEmpty()
                ? leastLoss
                : Math.min(leastLoss, entries.get(0).loss());
    }

    /** Records that no feasible choice outside the board has a lower loss than this. */
    public void raiseLeastLoss(double loss) {
        double known = leastLoss;
        leastLoss = Math.max(known, loss);
    }

    /** Raises the least loss to this bound, rounded up to the grain of all losses. */
    void raiseLeastLossToGrain(double bound) {
        double grain = instance.grain();
        raiseLeastLoss(Math.min(cutoff, grain == 0 ? bound : Math.ceil(bound / grain - 1e-6) * grain));
    }

    /** No choice that is not on the board has a lower loss. Unlike the rest, it may be read from any thread. */
    double knownBound() {
        return leastLoss;
    }

    /** Whether the bound has reached the cutoff, which is a proof. */
    boolean isSettled() {
        return cutoff < Double.POSITIVE_INFINITY && leastLoss >= Amounts.floor(cutoff);
    }

    /** The candidates of the best choice so far; none if there is none. */
    int[] best() {
        return entries.isEmpty() ? new int[0] : entries.get(0).candidates();
    }

    /** An empty board for a part of this instance, whose better teams this one hears of at once. */
    Leaderboard forPart(Instance part, boolean mustBeatCutoff) {
        // A part's bound is no bound on the whole.
        Control passing =
                control.listening(control.isListening() ? (team, bound) -> offer(instance.candidatesOf(team)) : null);
        return new Leaderboard(part, places, mustBeatCutoff ? cutoff : ceiling, passing);
    }

    /** Offers every choice on another board of the same problem. */
    void offerAll(Leaderboard other) {
        for (Entry entry : List.copyOf(other.entries)) {
            offer(instance.candidatesOf(other.instance.team(entry.candidates())));
        }
    }

    /** Offers a choice, which loses its needless members first and is ignored if it is not feasible. */
    public void offer(int[] candidates) {
        TeamState team = new TeamState(instance);
        team.reset(candidates);
        offer(team);
    }

    /** As {@link #offer(int[])}, taking the needless members off this very team. */
    void offer(TeamState team) {
        team.removeNeedless();
        if (team.isFeasible()) {
            offer(team.members(), team.size(), team.loss(), team.coveredCount());
        }
    }

    /** Offers a feasible choice with no needless member. */
    void offer(int[] members, int size, double loss, int covered) {
        int place = entries.size();
        while (place > 0 && beats(loss, covered, size, entries.get(place - 1))) {
            place--;
        }
        if (place == places || loss >= ceiling) {
            return;
        }
        int[] candidates = Arrays.copyOf(members, size);
        Arrays.sort(candidates);
        for (Entry entry : entries) {
            if (Arrays.equals(entry.candidates(), candidates)) {
                return;
            }
        }
        entries.add(place, new Entry(candidates, loss, covered));
        if (entries.size() > places) {
            entries.remove(places);
        }
        if (entries.size() == places) {
            cutoff = entries.get(places - 1).loss();
        }
        if (place == 0 && control.isListening()) {
            control.improved(instance.team(candidates), instance.idealValue() - leastLoss());
        }
    }

    /** Whether a choice with at least this loss, at most this coverage and at least this size could get a place. */
    boolean admits(double loss, int covered, int size) {
        return entries.size() < places ? loss < ceiling : beats(loss, covered, size, entries.get(places - 1));
    }

    private static boolean beats(double loss, int covered, int size, Entry entry) {
        if (loss < Amounts.floor(entry.loss()) || loss > Amounts.ceiling(entry.loss())) {
            return loss < entry.loss();
        }
        return covered != entry.covered() ? covered > entry.covered() : size < entry.candidates().length;
    }
}
