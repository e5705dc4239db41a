package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Edge;
import dev.muster.core.PoolBuilder;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.FileDamage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns past collaborations into edges: two experts who worked together D times cost scale · e^(−D/10). */
final class CollaborationRows {
    private final Records records;
    private final PoolBuilder pool;
    private final double scale;
    private final List<String> ids = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    /** How often each pair worked together, with the first expert's number in the high half of the key. */
    private final Map<Long, Long> shared = new HashMap<>();

    private long strangers;
    private String firstStranger = "";

    CollaborationRows(Records records, PoolBuilder pool, double scale) {
        this.records = records;
        this.pool = pool;
        this.scale = scale;
    }

    /** Returns the number of pairs. */
    int read() throws IOException {
        if (records.header().has("project")) {
            readProjects();
        } else {
            readPairs();
        }
        if (strangers > 0 && ids.isEmpty() && records.isSound()) {
            throw new FileDamage(0, "unknown-expert", "none of the ids is an expert in the pool");
        }
        if (strangers > 0) {
            records.note("passed over " + strangers + " mentions of people who are not in the pool, such as "
                    + quote(firstStranger));
        }
        boolean mirrored = !shared.isEmpty()
                && shared.entrySet().stream()
                        .allMatch(pair -> pair.getValue().equals(shared.get(reversed(pair.getKey()))));
        if (mirrored) {
            records.note("every pair is listed both ways, and counts once");
        }
        int pairs = 0;
        for (Map.Entry<Long, Long> pair : shared.entrySet()) {
            long key = pair.getKey();
            Long back = shared.get(reversed(key));
            if (back == null || key < reversed(key)) {
                long times = pair.getValue() + (back == null || mirrored ? 0 : back);
                pool.add(new Edge(
                        ids.get((int) (key >>> 32)), ids.get((int) key), scale * Math.exp((double) -times / 10)));
                pairs++;
            }
        }
        return pairs;
    }

    private void readPairs() throws IOException {
        NumberColumn counts = new NumberColumn(records, "count", new Currencies());
        records.survey(counts::survey);
        records.each(row -> {
            int a = number(records.id(row, "a"));
            int b = number(records.id(row, "b"));
            int times = requireNonNullElse(counts.count(row), 1);
            if (a >= 0 && b >= 0 && a != b) {
                add(a, b, times);
            }
        });
    }

    private void readProjects() throws IOException {
        ListColumn members = new ListColumn(records, "member", false, pool::contains);
        records.survey(members::survey);
        members.decide(false);
        Map<String, Set<Integer>> projects = new HashMap<>();
        records.each(row -> {
            String project = records.id(row, "project");
            for (String member : members.items(row)) {
                int number = number(member);
                if (project != null && number >= 0) {
                    projects.computeIfAbsent(project, unused -> new TreeSet<>()).add(number);
                }
            }
        });
        // Counted first, as one project of 100,000 people would be five billion pairs.
        if (projects.values().stream()
                        .mapToLong(team -> team.size() * (team.size() - 1L) / 2)
                        .sum()
                > records.limits().edges()) {
            throw tooMany();
        }
        for (Set<Integer> team : projects.values()) {
            int[] sorted = team.stream().mapToInt(Integer::intValue).toArray();
            for (int a = 0; a < sorted.length; a++) {
                for (int b = a + 1; b < sorted.length; b++) {
                    add(sorted[a], sorted[b], 1);
                }
            }
        }
    }

    private void add(int a, int b, long times) {
        shared.merge(((long) a << 32) | b, times, Long::sum);
        if (shared.size() > records.limits().edges()) {
            throw tooMany();
        }
    }

    private FileDamage tooMany() {
        return new FileDamage(
                0,
                Limits.exceeded("the number of pairs", "edges", records.limits().edges()));
    }

    /** -1 for someone who has left the pool, which is no error in a history. */
    private int number(@Nullable String id) {
        String known = id == null ? null : EdgeRows.inPool(pool, id);
        if (known == null) {
            if (strangers++ == 0) {
                firstStranger = String.valueOf(id);
            }
            return -1;
        }
        return numbers.computeIfAbsent(known, unused -> {
            ids.add(known);
            return ids.size() - 1;
        });
    }

    private static long reversed(long pair) {
        return Long.rotateLeft(pair, 32);
    }
}
