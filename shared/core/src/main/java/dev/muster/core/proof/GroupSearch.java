package dev.muster.core.proof;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proves an instance whose members must be alike, by proving each group of alike candidates on its own: each value under
 * {@code same}, and each window under {@code spread}. The best teams so far carry over as a cutoff.
 */
final class GroupSearch {
    /** About a millisecond, which settles most groups and gives the others a team and a bound before any gets long. */
    private static final long FIRST_ROUND_WORK = 500_000;

    private record Unfinished(Instance group, double leastLoss) {}

    private final Leaderboard board;
    private final Control control;
    private final List<Unfinished> unfinished = new ArrayList<>();

    private GroupSearch(Leaderboard board, Control control) {
        this.board = board;
        this.control = control;
    }

    /** As {@link Prover#prove}, with this prover for the groups that turn out hard. */
    static boolean run(Leaderboard board, Control control, Prover prover) {
        GroupSearch search = new GroupSearch(board, control);
        board.offer(new int[0]);
        return search.split(board.instance()) && search.finish(prover);
    }

    /** False if told to stop before every group had its first round. */
    private boolean split(Instance instance) {
        Requirements requirements = requireNonNull(instance.requirements());
        if (requirements.agreementCount() == 0) {
            boolean small = new Relaxation(instance).rowCount() <= CoverSearch.MOST_ROWS;
            Unfinished left = search(instance, (own, time) -> small && CoverSearch.run(own, time, FIRST_ROUND_WORK));
            if (left != null) {
                unfinished.add(left);
            }
            return true;
        }
        for (int[] group : requirements.groups(0)) {
            if (!split(instance.within(group)) || control.shouldStop()) {
                return false;
            }
        }
        return true;
    }

    private boolean finish(Prover prover) {
        unfinished.sort(Comparator.comparingDouble(Unfinished::leastLoss));
        for (int at = 0; at < unfinished.size(); at++) {
            Unfinished next = unfinished.get(at);
            board.raiseLeastLoss(Math.min(next.leastLoss(), board.cutoff()));
            Unfinished left = next.leastLoss() >= board.cutoff() ? null : search(next.group(), prover);
            if (left != null) {
                double others =
                        at + 1 < unfinished.size() ? unfinished.get(at + 1).leastLoss() : board.cutoff();
                board.raiseLeastLoss(Math.min(left.leastLoss(), Math.min(others, board.cutoff())));
                return false;
            }
        }
        return true;
    }

    /** Null once the group holds no other team that gets a place. */
    private @Nullable Unfinished search(Instance group, Prover prover) {
        Leaderboard own = board.forPart(group, true);
        boolean proven = prover.prove(own, control);
        board.offerAll(own);
        return proven ? null : new Unfinished(group, own.leastLoss());
    }
}
