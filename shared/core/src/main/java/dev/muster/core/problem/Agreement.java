package dev.muster.core.problem;

import dev.muster.core.Pool;
import dev.muster.core.Rule;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.numbers.Ranking;
import dev.muster.core.pool.Attribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A rule that all members be alike in one attribute. Those who lack it are kept out by the task's filter. */
public sealed interface Agreement {
    /** The rule on a pool, or null for one that counts members. */
    static @Nullable Agreement of(Pool pool, Rule rule) {
        if (rule instanceof Rule.Spread spread) {
            Attribute attribute = pool.attributes().named(spread.attribute());
            attribute.requireNumbers("spread");
            return new Near(attribute, spread.max());
        }
        return rule instanceof Rule.Same same ? new Equal(pool.attributes().named(same.attribute())) : null;
    }

    /** Whether the expert has the attribute. */
    boolean admits(int expert);

    /** Whether these experts may be one team. */
    boolean holds(int[] team);

    /** Equal for experts whom the rule cannot tell apart. */
    Object likeness(int expert);

    /**
     * Groups of the experts, as rising positions, such that the rule holds within each group with the included experts,
     * and every team for which it holds lies in some group.
     */
    List<int[]> groups(int[] included, int[] experts);

    /** All have one value in common. */
    record Equal(Attribute attribute) implements Agreement {
        @Override
        public boolean admits(int expert) {
            return attribute.has(expert);
        }

        @Override
        public boolean holds(int[] team) {
            return team.length == 0 || Arrays.stream(attribute.values(team[0])).anyMatch(value -> allHave(team, value));
        }

        @Override
        public Object likeness(int expert) {
            int[] values = attribute.values(expert);
            return values.length == 1 ? (Object) values[0] : Arrays.toString(values);
        }

        @Override
        public List<int[]> groups(int[] included, int[] experts) {
            Map<Integer, IntStream.Builder> groups = new LinkedHashMap<>();
            for (int position = 0; position < experts.length; position++) {
                for (int value : attribute.values(experts[position])) {
                    if (allHave(included, value)) {
                        groups.computeIfAbsent(value, unused -> IntStream.builder())
                                .add(position);
                    }
                }
            }
            return groups.values().stream()
                    .map(group -> group.build().toArray())
                    .toList();
        }

        private boolean allHave(int[] team, int value) {
            for (int member : team) {
                boolean has = false;
                for (int own : attribute.values(member)) {
                    has |= own == value;
                }
                if (!has) {
                    return false;
                }
            }
            return true;
        }
    }

    /** The values differ by at most {@code max}. */
    record Near(Attribute attribute, double max) implements Agreement {
        @Override
        public boolean admits(int expert) {
            return !Double.isNaN(attribute.number(expert));
        }

        @Override
        public boolean holds(int[] team) {
            return team.length == 0 || isNear(least(team), most(team));
        }

        /** How far the team's values differ. */
        public double spread(int[] team) {
            return team.length == 0
                    ? 0
                    : Amounts.clean(most(team) - least(team), Math.max(Math.abs(most(team)), Math.abs(least(team))));
        }

        @Override
        public Object likeness(int expert) {
            return attribute.number(expert);
        }

        @Override
        public List<int[]> groups(int[] included, int[] experts) {
            double[] values =
                    Arrays.stream(experts).mapToDouble(attribute::number).toArray();
            int[] order = Ranking.ascending(values, values.length);
            double lowestIncluded = least(included);
            double highestIncluded = most(included);
            List<int[]> groups = new ArrayList<>();
            for (int from = 0, to = 0; from < order.length; from++) {
                double low = Math.min(values[order[from]], lowestIncluded);
                int end = Math.max(from, to);
                while (end < order.length && isNear(low, Math.max(values[order[end]], highestIncluded))) {
                    end++;
                }
                // A window that ends where the last one did lies inside it.
                if (end > Math.max(from, to)) {
                    groups.add(Arrays.stream(order, from, end).sorted().toArray());
                    to = end;
                }
            }
            return groups;
        }

        /** With room for rounding: 4.8 and 4.5 differ by 0.3. */
        private boolean isNear(double low, double high) {
            return high - low <= max + 4 * Math.ulp(Math.max(Math.abs(low), Math.abs(high)));
        }

        private double least(int[] team) {
            return Arrays.stream(team).mapToDouble(attribute::number).min().orElse(Double.POSITIVE_INFINITY);
        }

        private double most(int[] team) {
            return Arrays.stream(team).mapToDouble(attribute::number).max().orElse(Double.NEGATIVE_INFINITY);
        }
    }
}
