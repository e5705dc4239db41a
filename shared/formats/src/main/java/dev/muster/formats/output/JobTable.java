package dev.muster.formats.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Explanation;
import dev.muster.core.Penalties;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Results as a table for people. Its widths follow from the task ids, so rows can be printed as they come. */
public final class JobTable {
    private static final int WIDEST_ID = 32;
    private static final int MOST_SKILLS_SHOWN = 12;
    private static final String INDENT = "    ";

    private final int idWidth;

    public JobTable(List<Task> tasks) {
        int widest = tasks.stream()
                .mapToInt(task -> Terminal.width(Terminal.safe(task.id())))
                .max()
                .orElse(0);
        idWidth = Math.max("TASK".length(), Math.min(WIDEST_ID, widest));
    }

    public String header() {
        return columns("TASK", "VALUE", "COST", "COVERED", "STATUS", "TEAM");
    }

    /** The result's row and the lines under it, each with its line end. */
    public String rows(Result result) {
        Team team = result.team();
        String id = Terminal.safe(result.taskId());
        if (team == null) {
            return columns(
                    id,
                    "-",
                    "-",
                    "-",
                    result.status().toString(),
                    Terminal.safe(requireNonNullElse(result.reason(), "")));
        }
        StringBuilder rows = new StringBuilder(columns(id, team, status(result)));
        Explanation explanation = result.explanation();
        if (explanation != null) {
            int width = explanation.members().stream()
                    .mapToInt(member -> Terminal.width(Terminal.safe(member.id())))
                    .max()
                    .orElse(0);
            explanation
                    .members()
                    .forEach(member -> line(
                            rows,
                            Terminal.padded(Terminal.safe(member.id()), Math.min(WIDEST_ID, width)) + "  "
                                    + brings(member)));
            explanation
                    .missing()
                    .forEach(missing -> line(rows, "missing " + missing.skill() + ": " + wayToAdd(missing)));
            explanation
                    .roles()
                    .forEach(role -> line(
                            rows,
                            "open " + seats(role.role(), role.open()) + ": "
                                    + role.funnel().text()));
            explanation.unavailable().forEach(busy -> line(rows, "not free: " + busy.expert() + ", " + busy.reason()));
            Explanation.Tradeoff tradeoff = explanation.foresight();
            if (tradeoff != null && !tradeoff.passedOver().isEmpty()) {
                tradeoff.passedOver()
                        .forEach(saved -> line(
                                rows, "saved for later: " + saved.expert() + ", priced at " + number(saved.price())));
                line(
                        rows,
                        "foresight changes the value by " + number(-tradeoff.valueLost()) + " and the cost by "
                                + number(tradeoff.costAdded()));
            }
            if (explanation.cutShort()) {
                line(rows, "time ran out before all could be explained");
            }
        } else {
            if (!team.missing().isEmpty()) {
                line(rows, "missing " + skills(team.missing()));
            }
            team.openSeats().forEach((role, open) -> line(rows, "open " + seats(role, open)));
        }
        if (team.penalty() != 0) {
            line(rows, "preferences take off " + number(team.penalty()));
        }
        report(rows, result);
        list(rows, "alternatives:", result.alternatives());
        list(rows, "frontier:", result.frontier());
        return rows.toString();
    }

    /** Two decimals, or three digits of a small amount. The other formats have every digit. */
    public static String number(double amount) {
        if (!Double.isFinite(amount)) {
            return Double.toString(amount);
        }
        BigDecimal exact = BigDecimal.valueOf(amount);
        return (Math.abs(amount) < 1 ? exact.round(new MathContext(3)) : exact.setScale(2, RoundingMode.HALF_UP))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String status(Result result) {
        if (result.status() != Status.DONE) {
            return result.status().toString();
        }
        if (result.unstaffed()) {
            return "unstaffed";
        }
        Double bound = result.bound();
        return result.optimal() ? "optimal" : bound == null ? "unproven" : "bound " + number(bound);
    }

    private static String brings(Explanation.Member member) {
        List<String> shared = member.skills().stream()
                .filter(skill -> !member.unique().contains(skill))
                .toList();
        String own = member.unique().isEmpty() ? "no skill of their own" : skills(member.unique());
        String seat = "the seat of " + member.role() + (member.unique().isEmpty() ? "" : "; " + own);
        return "costs " + number(member.cost()) + ", " + (member.valueLost() < 0 ? "loses " : "adds ")
                + number(Math.abs(member.valueLost())) + ": " + (member.role() == null ? own : seat)
                + (shared.isEmpty() ? "" : " (shares " + skills(shared) + ")");
    }

    private static String seats(String role, int count) {
        return role + (count == 1 ? "" : " (" + count + " seats)");
    }

    private static String wayToAdd(Explanation.MissingSkill missing) {
        Double cost = missing.cost();
        Double change = missing.valueChange();
        Explanation.Funnel funnel = missing.funnel();
        if (missing.expert() == null || cost == null || change == null) {
            if (funnel != null && missing.holders() > 0) {
                return funnel.text();
            }
            String meant = missing.didYouMean().isEmpty()
                    ? ""
                    : "; did you mean " + String.join(" or ", missing.didYouMean()) + "?";
            return missing.holders() == 0 ? "nobody has it" + meant : "everyone who has it is excluded or booked";
        }
        return (funnel == null ? "" : funnel.text() + "; ") + "adding " + missing.expert() + " would cost "
                + number(cost)
                + (missing.breaks().isEmpty()
                        ? " and change the value by " + number(change)
                        : " and break " + String.join(" and ", missing.breaks()));
    }

    private static void report(StringBuilder rows, Result result) {
        Report report = result.report();
        Penalties penalties = report.penalties();
        StringJoiner facts = new StringJoiner("; ");
        if (result.explanation() != null) {
            if (penalties != null) {
                facts.add("penalties " + number(penalties.p1()) + " and " + number(penalties.p2()) + " ("
                        + penalties.mode() + ")");
            }
            Optional.ofNullable(report.epochs()).ifPresent(epochs -> facts.add(epochs + " epochs"));
            Optional.ofNullable(report.model()).ifPresent(model -> facts.add("from model " + model));
        }
        Stream.of(report.note(), result.reason()).filter(Objects::nonNull).forEach(facts::add);
        if (facts.length() > 0) {
            line(rows, facts.toString());
        }
    }

    private void list(StringBuilder rows, String title, List<Team> teams) {
        if (!teams.isEmpty()) {
            line(rows, title);
            teams.forEach(team -> rows.append(columns("", team, "")));
        }
    }

    private static void line(StringBuilder rows, String text) {
        rows.append(INDENT).append(Terminal.safe(text)).append('\n');
    }

    private static String skills(List<String> skills) {
        int more = skills.size() - MOST_SKILLS_SHOWN;
        return more <= 1
                ? String.join(", ", skills)
                : String.join(", ", skills.subList(0, MOST_SKILLS_SHOWN)) + " and " + more + " more";
    }

    private String columns(String id, Team team, String status) {
        int met = team.covered().size() + team.seats().size();
        int open = team.missing().size()
                + team.openSeats().values().stream().mapToInt(Integer::intValue).sum();
        String covered = met + "/" + (met + open);
        Map<String, String> roles = new HashMap<>();
        team.seats().forEach(seat -> roles.put(seat.expert(), " as " + seat.role()));
        String members = team.members().isEmpty()
                ? "(nobody)"
                : Terminal.safe(team.members().stream()
                        .map(member -> member + roles.getOrDefault(member, ""))
                        .collect(joining(", ")));
        return columns(id, number(team.value()), number(team.cost()), covered, status, members);
    }

    private String columns(String id, String value, String cost, String covered, String status, String team) {
        return String.join(
                                "  ",
                                Terminal.padded(id, idWidth),
                                Terminal.aligned(value, 8),
                                Terminal.aligned(cost, 8),
                                Terminal.aligned(covered, 7),
                                Terminal.padded(status, 11),
                                team)
                        .stripTrailing()
                + "\n";
    }
}
