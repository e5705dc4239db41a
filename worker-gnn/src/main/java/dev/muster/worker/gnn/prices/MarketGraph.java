package dev.muster.worker.gnn.prices;

import dev.muster.core.Pool;
import dev.muster.core.pool.Holders;
import dev.muster.core.prices.DemandGraph;
import dev.muster.core.prices.ExpertInputs;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Experts, skills and requests on the host, with each edge set as a matrix that averages over a node's neighbours. */
final class MarketGraph {
    static final int SKILL_INPUTS = 4;

    /** A skill hears from at most this many holders, spread evenly from the cheapest to the dearest. */
    private static final int MOST_HOLDERS = 64;

    private static final int MOST_HOLDERS_IN_ALL = 40_000;

    final DemandGraph demand;
    /** The pool index of each expert node. */
    final List<Integer> experts = new ArrayList<>();

    final List<ExpertInputs.Node> nodes = new ArrayList<>();
    final float[] skillInputs;
    final SparseMatrix skillsFromExperts = new SparseMatrix();
    final SparseMatrix requestsFromSkills = new SparseMatrix();
    final SparseMatrix skillsFromRequests = new SparseMatrix();
    final SparseMatrix expertsFromSkills = new SparseMatrix();

    /** @param everyone false for only the experts whom the skills hear from, which is enough for the skills' states */
    MarketGraph(Pool pool, DemandGraph demand, boolean everyone) {
        this.demand = demand;
        ExpertInputs inputs = new ExpertInputs(demand, pool);
        Map<Integer, Integer> rows = new HashMap<>();
        Function<Integer, Integer> join = expert -> join(expert, inputs.of(expert));
        if (everyone) {
            pool.indices().forEach(expert -> rows.computeIfAbsent(expert, join));
        }
        int skills = demand.skills().size();
        skillInputs = new float[skills * SKILL_INPUTS];
        for (int position = 0; position < skills; position++) {
            DemandGraph.Skill skill = demand.skills().get(position);
            Holders holders = pool.holders(pool.skillNumber(skill.key()));
            int heard = Math.min(holders.size(), Math.min(MOST_HOLDERS, MOST_HOLDERS_IN_ALL / skills));
            for (int at = 0; at < heard; at++) {
                int expert = holders.expert((int) ((at + 0.5) * holders.size() / heard));
                skillsFromExperts.add(position, rows.computeIfAbsent(expert, join), 1.0 / heard);
            }
            describe(position, skill, holders);
        }
        for (int position = 0; position < demand.requests().size(); position++) {
            int[] asked = demand.requests().get(position).skills();
            for (int skill : asked) {
                requestsFromSkills.add(position, skill, 1.0 / asked.length);
            }
        }
    }

    /** An estimate of the device's memory for a training step. */
    long bytes(int width) {
        long entries = (long) skillsFromExperts.size()
                + requestsFromSkills.size()
                + skillsFromRequests.size()
                + expertsFromSkills.size();
        long rows =
                (long) nodes.size() + demand.skills().size() + demand.requests().size();
        return 2 * entries * SparseMatrix.BYTES_EACH + 16L * Float.BYTES * (rows + width) * width;
    }

    private int join(int expert, ExpertInputs.Node node) {
        for (int at = 0; at < node.skills().length; at++) {
            expertsFromSkills.add(nodes.size(), node.skills()[at], node.shares()[at]);
        }
        experts.add(expert);
        nodes.add(node);
        return nodes.size() - 1;
    }

    private void describe(int position, DemandGraph.Skill skill, Holders holders) {
        double size = 0;
        for (int request : skill.sample()) {
            skillsFromRequests.add(position, request, 1.0 / skill.sample().length);
            size += (double) demand.requests().get(request).skills().length / skill.sample().length;
        }
        int first = position * SKILL_INPUTS;
        skillInputs[first] = (float) Math.log1p(skill.rate() * demand.loadDays());
        skillInputs[first + 1] = (float) Math.log1p(size);
        skillInputs[first + 2] = holders.size() == 0 ? 0 : (float) (1 / Math.sqrt(holders.size()));
        skillInputs[first + 3] = 1;
    }
}
