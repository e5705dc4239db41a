package dev.muster.worker.gnn.graph;

import dev.muster.core.Pool;
import dev.muster.core.pool.Neighbours;
import dev.muster.core.pool.Skills;
import dev.muster.core.presolve.Instance;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Some of a pool's experts and skills as nodes, experts first, with the paper's two kinds of edge. */
public final class Graph {
    public final Pool pool;
    /** Pool indices, rising. */
    public final int[] experts;
    /** The pool's numbers for the skills. */
    final int[] skills;
    /** Between an expert and each of their skills, averaged. */
    final SparseMatrix memberships = new SparseMatrix();
    /** Between experts whose pair costs less or more than {@link #commonPairCost}, by how much less, averaged. */
    final SparseMatrix ties = new SparseMatrix();
    /** For each such pair, once: its cost minus the common one. The rest of the matrix needs no memory. */
    final SparseMatrix pairOffsets = new SparseMatrix();

    public final boolean hasPairs;
    /** What two unconnected experts with no skill in common cost. */
    final double commonPairCost;

    public Graph(Pool pool, int[] experts, int[] skills, boolean hasPairs, Resources resources) {
        this.pool = pool;
        this.experts = experts;
        this.skills = skills;
        this.hasPairs = hasPairs;
        Double common = pool.jaccardScale() == null ? pool.defaultPairCost() : pool.jaccardScale();
        commonPairCost = hasPairs && common != null ? common : 0;
        addMemberships();
        if (hasPairs) {
            addPairs(resources);
        }
    }

    public static Graph of(Instance instance, Resources resources) {
        return new Graph(
                instance.problem().pool(),
                IntStream.range(0, instance.candidateCount())
                        .map(instance::expert)
                        .toArray(),
                IntStream.range(0, instance.skillCount())
                        .map(instance::poolSkill)
                        .toArray(),
                instance.sumsPairs(),
                resources);
    }

    public int nodes() {
        return experts.length + skills.length;
    }

    public long bytes() {
        return (long) SparseMatrix.BYTES_EACH * (memberships.size() + ties.size());
    }

    public List<String> expertIds() {
        return Arrays.stream(experts).mapToObj(pool::id).toList();
    }

    public List<String> skillKeys() {
        return Arrays.stream(skills)
                .mapToObj(skill -> Skills.key(pool.skillName(skill)))
                .toList();
    }

    private void addMemberships() {
        Map<Integer, Integer> nodeOfSkill = new HashMap<>();
        for (int skill = 0; skill < skills.length; skill++) {
            nodeOfSkill.put(skills[skill], experts.length + skill);
        }
        for (int node = 0; node < experts.length; node++) {
            for (int skill : pool.skillsOf(experts[node])) {
                Integer other = nodeOfSkill.get(skill);
                if (other != null) {
                    memberships.addBothWays(node, other, 1);
                }
            }
        }
        memberships.averaged(nodes());
    }

    private void addPairs(Resources resources) {
        if (pool.jaccardScale() == null) {
            for (int node = 0; node < experts.length; node++) {
                Neighbours neighbours = pool.neighbours(experts[node]);
                for (int rank = 0; rank < neighbours.size(); rank++) {
                    int other = Arrays.binarySearch(experts, neighbours.expert(rank));
                    if (other > node) {
                        addPair(node, other, neighbours.cost(rank));
                    }
                }
            }
        } else {
            long everyPair = (long) experts.length * experts.length;
            resources.checkFits(
                    "a graph of every pair of " + experts.length + " experts", everyPair * SparseMatrix.BYTES_EACH);
            for (int node = 0; node < experts.length; node++) {
                for (int other = node + 1; other < experts.length; other++) {
                    addPair(node, other, pool.pairCost(experts[node], experts[other]));
                }
            }
        }
        ties.averaged(nodes());
    }

    private void addPair(int a, int b, double cost) {
        if (cost != commonPairCost) {
            pairOffsets.add(a, b, cost - commonPairCost);
            ties.addBothWays(a, b, (commonPairCost - cost) / Math.max(commonPairCost, cost));
        }
    }
}
