package dev.muster.worker.gnn.graph;

import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.heuristic.LocalSearch;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Rounds one task's outputs at 0.5, and keeps the best team that each start has shown. */
public final class Rounding {
    /** A team of candidates. Of two, the better misses fewer required skills, then loses less, then is smaller. */
    public static final class Choice implements Comparable<Choice> {
        public final int[] members;
        public final int missingRequired;
        public final double loss;

        Choice(TeamState state) {
            members = state.members();
            missingRequired = state.missingRequired();
            loss = state.loss();
        }

        /** Whether it is better by more than its size, or the order in which costs were added up. */
        public boolean beats(Choice other) {
            return missingRequired == other.missingRequired
                    ? loss < other.loss * (1 - 1e-12)
                    : missingRequired < other.missingRequired;
        }

        @Override
        public int compareTo(Choice other) {
            return beats(other) ? -1 : other.beats(this) ? 1 : members.length - other.members.length;
        }
    }

    private static final int MOST_POLISHED = 4;
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    private final Instance instance;
    private final TeamState state;
    private final Choice[] bestOfStart;
    /** By start: a hash of its last rounding. Most epochs change few, and those are not scored again. */
    private final long[] seen;

    private final long[] hashes;
    private final int[] scratch;
    private Choice best;
    private int bestStart;

    public Rounding(Instance instance, int starts) {
        this.instance = instance;
        state = new TeamState(instance);
        best = new Choice(state);
        bestOfStart = new Choice[starts];
        Arrays.fill(bestOfStart, best);
        seen = new long[starts];
        hashes = new long[starts];
        scratch = new int[instance.candidateCount()];
    }

    /** The empty choice, until a better one is seen. */
    public Choice best() {
        return best;
    }

    public int bestStart() {
        return bestStart;
    }

    /** Takes logits as {@code [node, start]} from {@code offset} on, and says whether the best choice changed. */
    public boolean observe(FloatBuffer logits, int offset) {
        int starts = seen.length;
        Arrays.fill(hashes, 0);
        for (int candidate = 0, at = offset; candidate < scratch.length; candidate++) {
            for (int start = 0; start < starts; start++, at++) {
                if (logits.get(at) > 0) {
                    hashes[start] = Long.rotateLeft((hashes[start] + candidate + 1) * MIXER, 29);
                }
            }
        }
        Choice before = best;
        for (int start = 0; start < starts; start++) {
            if (hashes[start] != seen[start]) {
                seen[start] = hashes[start];
                Choice choice = round(logits, offset + start, starts);
                if (choice.compareTo(bestOfStart[start]) < 0) {
                    bestOfStart[start] = choice;
                }
                if (choice.compareTo(best) < 0) {
                    best = choice;
                    bestStart = start;
                }
            }
        }
        return before.compareTo(best) != 0;
    }

    /** The best team as pool indices. If the request wants polish, the best few starts each get it first. */
    public int[] team(Control control) {
        Choice polished = best;
        Set<List<Integer>> tried = new HashSet<>();
        Options options = instance.problem().options();
        // Local search at the paper's full size is slow, and the matcher polishes on the presolved instance anyway.
        int mostTeams = options.polish() && options.presolve() ? MOST_POLISHED : 0;
        for (Choice choice : Arrays.stream(bestOfStart).sorted().toList()) {
            if (tried.size() < mostTeams
                    && !control.shouldStop()
                    && tried.add(Arrays.stream(choice.members).sorted().boxed().toList())) {
                Choice descended = new Choice(new LocalSearch(instance, choice.members).descend(control));
                polished = descended.compareTo(polished) < 0 ? descended : polished;
            }
        }
        return instance.team(polished.members);
    }

    /** Where those above 0.5 break the budget or the size limit, the likeliest who fit stay. */
    private Choice round(FloatBuffer logits, int first, int stride) {
        int count = 0;
        for (int candidate = 0; candidate < scratch.length; candidate++) {
            if (logits.get(first + candidate * stride) > 0) {
                scratch[count++] = candidate;
            }
        }
        int[] members = Arrays.copyOf(scratch, count);
        state.reset(members);
        if (!state.isWithinLimits()) {
            state.reset(new int[0]);
            IntStream.of(members)
                    .boxed()
                    .sorted(Comparator.comparingDouble(member -> -logits.get(first + member * stride)))
                    .forEachOrdered(member -> {
                        if (state.fits(member)) {
                            state.add(member);
                        }
                    });
        }
        return new Choice(state);
    }
}
