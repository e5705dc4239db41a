package dev.muster.core;

import dev.muster.core.numbers.Amounts;
import java.util.List;
import java.util.Locale;

/**
 * How a QUBO charges for a constraint h ≥ 0, with the penalty −p1·h + p2·h².
 *
 * <p>In a request, only {@link Mode#GIVEN} carries numbers. In a result, they are the ones that were used.
 */
public record Penalties(Mode mode, double p1, double p2) {
    public static final Penalties DERIVED = new Penalties(Mode.DERIVED, 0, 0);
    public static final Penalties GRID = new Penalties(Mode.GRID, 0, 0);
    public static final Penalties SLACK = new Penalties(Mode.SLACK, 0, 0);

    /** Where the numbers come from. */
    public enum Mode {
        /** From λ and the instance. */
        DERIVED,
        /** From the user. */
        GIVEN,
        /** From the paper's grid search over [0.1, 100]. */
        GRID,
        /** Slack bits turn each constraint into an equality, which makes the QUBO exact. */
        SLACK;

        public static Mode named(String id) {
            return Choices.named("penalties", id, List.of(values()));
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Penalties {
        Amounts.checked("penalties.p1", p1);
        Amounts.checked("penalties.p2", p2);
    }

    public static Penalties given(double p1, double p2) {
        return new Penalties(Mode.GIVEN, p1, p2);
    }
}
