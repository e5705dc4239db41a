package dev.muster.core.problem;

import static java.util.stream.Collectors.joining;

import dev.muster.core.Filter;
import dev.muster.core.Profile;
import dev.muster.core.Rule;
import dev.muster.core.numbers.Amounts;
import java.util.List;

/** Filters, profiles and rules in the words of a reason or an explanation. */
public final class Wording {
    private static final int MOST_IDS_NAMED = 5;

    private Wording() {}

    /** As in "country is PT or DE". */
    public static String of(String attribute, Filter filter) {
        return attribute + " is " + filter;
    }

    /** As in "min 2 with java at level 3 where country is PT". */
    static String of(Rule rule) {
        if (rule instanceof Rule.Count count) {
            return ((count.min() == null ? "" : " min " + count.min())
                            + (count.max() == null ? "" : " max " + count.max())
                            + of(count.profile()))
                    .strip();
        }
        return rule instanceof Rule.Spread spread
                ? "spread of " + spread.attribute() + " max " + Amounts.text(spread.max())
                : "same " + ((Rule.Same) rule).attribute();
    }

    /** As in "among ana, bo and 3 more". */
    public static String among(List<String> ids) {
        String more = ids.size() > MOST_IDS_NAMED ? " and " + (ids.size() - MOST_IDS_NAMED) + " more" : "";
        return "among "
                + (ids.isEmpty() ? "nobody" : ids.stream().limit(MOST_IDS_NAMED).collect(joining(", ")) + more);
    }

    private static String of(Profile profile) {
        String skills = profile.skills().stream()
                .map(skill -> {
                    Double level = profile.levels().get(skill);
                    return level == null ? skill : skill + " at level " + Amounts.text(level);
                })
                .collect(joining(" and "));
        String where = profile.where().entrySet().stream()
                .map(entry -> of(entry.getKey(), entry.getValue()))
                .collect(joining(" and "));
        return (skills.isEmpty() ? "" : " with " + skills)
                + (where.isEmpty() ? "" : " where " + where)
                + (profile.ids() == null ? "" : " " + among(profile.ids()));
    }
}
