package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;

/**
 * Depth-first branch and bound over bit sets, for every objective and constraint.
 *
 * <p>A node takes one live candidate and searches below, then drops them and looks again. It visits each team with no
 * needless member at most once. {@link NodeBounds} decides when a node is finished and whom to take next.
 */
final class BitSetSearch {
    /** Past this much work, a branch that can only tie is no longer searched. */
    private static final long WORK_FOR_TIES = 20_000;

    private static final long WORK_BETWEEN_CHECKS = 4096;
    /** The search recurses once for each member. */
    private static final int DEEPEST = 2000;

    private final Instance instance;
    private final Leaderboard board;
    private final Control control;
    private final NodeBounds bounds;
    private final long[] masks;
    private final int words;
    private final int[] members;
    private final Node[] nodes;
    private final long workLimit;
    private long work;
    private long nextCheck = WORK_BETWEEN_CHECKS;

    private BitSetSearch(Leaderboard board, Control control, long workLimit) {
        this.board = board;
        this.control = control;
        this.workLimit = workLimit;
        instance = board.instance();
        masks = instance.masks();
        words = instance.words();
        bounds = new NodeBounds(instance);
        members = new int[Math.min(DEEPEST, Math.min(instance.skillCount(), instance.candidateCount()))];
        nodes = new Node[members.length + 1];
    }

    /**
     * Fills the board, and returns whether it is proven complete.
     *
     * @param workLimit counts candidates looked at, not time, so that the outcome is the same on every machine
     */
    static boolean run(Leaderboard board, Control control, long workLimit) {
        BitSetSearch search = new BitSetSearch(board, control, workLimit);
        search.nodes[0] = Node.root(search.instance);
        return search.visit(0);
    }

    private boolean visit(int depth) {
        Node node = nodes[depth];
        offer(node, depth);
        while (depth < instance.sizeLimit() && node.liveCount > 0) {
            work += (long) node.liveCount * words;
            double bound = bounds.evaluate(node, instance.sizeLimit() - depth, board);
            if (depth == 0) {
                board.raiseLeastLoss(Math.min(bound, board.cutoff()));
            }
            int reachable = work < WORK_FOR_TIES ? node.covered + bounds.reachableSkills : -1;
            if (bounds.next < 0 || !board.admits(bound, reachable, depth + 1)) {
                return true;
            }
            if (mustStop() || depth == members.length) {
                return false;
            }
            int candidate = node.live[bounds.next];
            double marginal = node.marginals[bounds.next];
            node.drop(bounds.next);
            if (take(depth, candidate, marginal) && !visit(depth + 1)) {
                return false;
            }
        }
        return true;
    }

    private boolean mustStop() {
        if (work < nextCheck && work <= workLimit) {
            return false;
        }
        nextCheck = work + WORK_BETWEEN_CHECKS;
        return work > workLimit || control.shouldStop();
    }

    private void offer(Node node, int size) {
        double loss = node.cost + node.diameter;
        for (int word = 0; word < words; word++) {
            for (long bits = node.missing[word]; bits != 0; bits &= bits - 1) {
                loss += bounds.stakes[word * Long.SIZE + Long.numberOfTrailingZeros(bits)];
            }
        }
        if (node.covered >= instance.minCovered() && board.admits(loss, node.covered, size)) {
            board.offer(members, size, loss, node.covered);
        }
    }

    /** Sets up the node below with the candidate on the team, unless that leaves an earlier member needless. */
    private boolean take(int depth, int candidate, double marginal) {
        Node parent = nodes[depth];
        Node child = nodes[depth + 1];
        if (child == null || child.live.length < parent.liveCount) {
            child = new Node(words, parent.liveCount);
            nodes[depth + 1] = child;
        }
        child.covered = parent.covered;
        for (int word = 0; word < words; word++) {
            long skills = masks[candidate * words + word];
            child.covered += Long.bitCount(parent.missing[word] & skills);
            child.once[word] = (parent.once[word] & ~skills) | (parent.missing[word] & skills);
            child.missing[word] = parent.missing[word] & ~skills;
        }
        for (int position = 0; position < depth; position++) {
            if (!intersects(members[position], child.once)) {
                return false;
            }
        }
        members[depth] = candidate;
        boolean diameter = instance.takesDiameter();
        child.cost = parent.cost + (diameter ? instance.cost(candidate) : marginal);
        child.diameter = diameter ? Math.max(parent.diameter, marginal) : 0;
        child.fees = parent.fees + instance.fee(candidate);
        child.liveCount = 0;
        if (depth + 1 < instance.sizeLimit() && child.covered < instance.skillCount()) {
            inherit(parent, child, candidate);
        }
        return true;
    }

    private void inherit(Node parent, Node child, int taken) {
        work += parent.liveCount;
        double[] pairs = instance.hasPairs() && parent.liveCount > 0 ? instance.pairRow(taken) : null;
        boolean diameter = instance.takesDiameter();
        for (int at = 0; at < parent.liveCount; at++) {
            int other = parent.live[at];
            if (intersects(other, child.missing) && child.fees + instance.fee(other) <= instance.feeLimit()) {
                double marginal = parent.marginals[at];
                if (pairs != null) {
                    marginal = diameter ? Math.max(marginal, pairs[other]) : marginal + pairs[other];
                }
                child.live[child.liveCount] = other;
                child.marginals[child.liveCount++] = marginal;
            }
        }
    }

    private boolean intersects(int candidate, long[] skills) {
        for (int word = 0; word < words; word++) {
            if ((masks[candidate * words + word] & skills[word]) != 0) {
                return true;
            }
        }
        return false;
    }
}
