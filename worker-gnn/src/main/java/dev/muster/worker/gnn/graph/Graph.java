package dev.muster.worker.gnn.graph;

import static java.util.stream.Collectors.groupingBy;

import dev.muster.core.Pool;
import dev.muster.core.pool.Neighbours;
import dev.muster.core.pool.Skills;
import dev.muster.core.presolve.Instance;
import dev.muster.core.problem.Need;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Some of a pool's experts and skills as nodes, experts first, with the paper's two kinds of edge. */
public final class Graph {
    public final Pool pool;
    /** Pool indices, rising. */
    public final int[] experts;
    /** The pool's numbers for the skills. */
    public final int[] skills;
    /** Between an expert and each skill that they cover, averaged. */
    final SparseMatrix memberships = new SparseMatrix();
    /** Between experts whose pair costs less or more than {@link #commonPairCost}, by how much less, averaged. */
    final SparseMatrix ties = new SparseMatrix();
    /** For each such pair, once: its cost minus the common one. The rest of the matrix needs no memory. */
    final SparseMatrix pairOffsets = new SparseMatrix();

    public final boolean hasPairs;
    /** What two unconnected experts with no skill in common cost. */
    final double commonPairCost;

    /** @param covered for an expert's node, the positions in {@code skills} of those that they cover */
    private Graph(
            Pool pool, int[] experts, int[] skills, IntFunction<int[]> covered, boolean hasPairs, Resources resources) {
        this.pool = pool;
        this.experts = experts;
        this.skills = skills;
        this.hasPairs = hasPairs;
        Double common = pool.jaccardScale() == null ? pool.defaultPairCost() : pool.jaccardScale();
        commonPairCost = hasPairs && common != null ? common : 0;
        addMemberships(covered);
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
                instance::skillsOf,
                instance.sumsPairs(),
                resources);
    }

    /** The graph of these experts, whose indices rise, and of the skills that the needs name. */
    public static Graph of(Pool pool, int[] experts, List<Need> needs, boolean hasPairs, Resources resources) {
        // A model may have thousands of skills, of which an expert has a few.
        Map<Integer, List<Integer>> needsOfSkill = IntStream.range(0, needs.size())
                .boxed()
                .collect(groupingBy(at -> needs.get(at).poolSkill()));
        IntFunction<int[]> covered = node -> Arrays.stream(pool.skillsOf(experts[node]))
                .flatMap(skill ->
                        needsOfSkill.getOrDefault(skill, List.of()).stream().mapToInt(Integer::intValue))
                .filter(at -> needs.get(at).isMetBy(experts[node]))
                .toArray();
        return new Graph(
                pool, experts, needs.stream().mapToInt(Need::poolSkill).toArray(), covered, hasPairs, resources);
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

    private void addMemberships(IntFunction<int[]> covered) {
        for (int node = 0; node < experts.length; node++) {
            for (int skill : covered.apply(node)) {
                memberships.addBothWays(node, experts.length + skill, 1);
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
