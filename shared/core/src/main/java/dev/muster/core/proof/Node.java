package dev.muster.core.proof;

import dev.muster.core.presolve.Instance;

/** One level of a {@link BitSetSearch}: a team, and the candidates who may still join it. */
final class Node {
    /** The skills that no member has. */
    final long[] missing;
    /** The skills that exactly one member has. */
    final long[] once;

    final int[] live;
    /** Beside {@link #live}: what each would add to the cost or, for the diameter, their widest pair with a member. */
    final double[] marginals;

    int liveCount;
    int covered;
    double cost;
    double diameter;
    double fees;

    Node(int words, int room) {
        missing = new long[words];
        once = new long[words];
        live = new int[room];
        marginals = new double[room];
    }

    static Node root(Instance instance) {
        Node root = new Node(instance.words(), instance.candidateCount());
        root.diameter = instance.pinnedDiameter();
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            root.missing[skill / Long.SIZE] |= 1L << skill;
        }
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            if (instance.fee(candidate) <= instance.feeLimit()) {
                root.live[root.liveCount] = candidate;
                root.marginals[root.liveCount++] =
                        instance.takesDiameter() ? instance.reach(candidate) : instance.cost(candidate);
            }
        }
        return root;
    }

    void drop(int at) {
        liveCount--;
        live[at] = live[liveCount];
        marginals[at] = marginals[liveCount];
    }
}
