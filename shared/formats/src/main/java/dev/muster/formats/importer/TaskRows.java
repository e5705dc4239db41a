package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.pool.Skills;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.ListLiteral;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads tasks with their constraints. */
final class TaskRows extends SkillRows<TaskRows.Draft> {
    /** One {@code skill:number}. The number ends it, so neither a comma in the name nor a decimal comma misleads. */
    private static final Pattern WEIGHT = Pattern.compile(
            "(.+?)[:=] *+(-?[\\d.]{1,40}+(?:,\\d{1,40}+)?(?:[eE][-+]?\\d{1,3})?) *+(?:[;|,\\r\\n]\\s*+|$)",
            Pattern.DOTALL);

    private final Consumer<Task> sink;
    private final SeenIds ids = new SeenIds();
    private final ListColumn required;
    private final ListColumn include;
    private final ListColumn exclude;
    private final NumberColumn weights;
    private final NumberColumn budgets;
    private final NumberColumn sizes;

    static final class Draft {
        private final Map<String, Double> weights = new LinkedHashMap<>();
        private final List<String> required = new ArrayList<>();
        private final List<String> include = new ArrayList<>();
        private final List<String> exclude = new ArrayList<>();
        private @Nullable Double budget;
        private @Nullable Integer maxSize;
    }

    TaskRows(Records records, Pool pool, Currencies currencies, Consumer<Task> sink) {
        super(records, records.limits().tasks(), skillsOf(pool));
        this.sink = sink;
        required = new ListColumn(records, "required", true, skillsOf(pool));
        include = new ListColumn(records, "include", false, id -> pool.indexOf(id) >= 0);
        exclude = new ListColumn(records, "exclude", false, id -> pool.indexOf(id) >= 0);
        weights = new NumberColumn(records, "weights", currencies);
        budgets = new NumberColumn(records, "budget", currencies);
        sizes = new NumberColumn(records, "maxSize", currencies);
    }

    private static Predicate<String> skillsOf(Pool pool) {
        return skill -> pool.skillNumber(Skills.key(skill)) >= 0;
    }

    @Override
    void survey(Row row) {
        required.survey(row);
        include.survey(row);
        exclude.survey(row);
        weights.survey(row);
        budgets.survey(row);
        sizes.survey(row);
        List<Weight> listed = pairs(records.cell(row, "weights"));
        if (listed != null) {
            listed.forEach(weight -> weights.survey(weight.number()));
        }
    }

    @Override
    void endSurvey() {
        required.decide(false);
        include.decide(false);
        exclude.decide(false);
    }

    @Override
    Draft newDraft() {
        return new Draft();
    }

    @Override
    void fill(Draft draft, Row row, List<String> rowSkills) {
        records.take(row, "weights", cell -> cell.isNull() ? null : addWeights(cell, rowSkills, draft.weights));
        draft.required.addAll(required(row, rowSkills));
        draft.include.addAll(include.items(row));
        draft.exclude.addAll(exclude.items(row));
        draft.budget = agreed(row, "budget", draft.budget, budgets.amount(row));
        draft.maxSize = agreed(row, "maxSize", draft.maxSize, sizes.count(row));
    }

    @Override
    void finish(String id, List<String> allSkills, Draft draft, Row first) {
        if (!ids.add(id)) {
            records.problem(
                    first,
                    records.header().column("id"),
                    new BadInputException("duplicate-id", "duplicate task id " + quote(id)));
        } else if (allSkills.isEmpty() && draft.required.isEmpty()) {
            records.problem(
                    first,
                    records.header().column("skills"),
                    new BadInputException("invalid-value", "task " + quote(id) + " must name at least one skill"));
        } else {
            Task task = Task.builder(id, allSkills)
                    .weights(draft.weights)
                    .required(draft.required)
                    .budget(draft.budget)
                    .maxSize(draft.maxSize)
                    .include(draft.include)
                    .exclude(draft.exclude)
                    .build();
            if (task.skills().size() > records.limits().skills()) {
                throw Limits.exceeded(
                        "the number of skills", "skills", records.limits().skills());
            }
            sink.accept(task);
        }
    }

    /** A list of skills, or a yes or no about the skills of the row. */
    private List<String> required(Row row, List<String> rowSkills) {
        List<String> listed = required.items(row);
        if (listed.size() != 1 || rowSkills.stream().anyMatch(listed.get(0)::equalsIgnoreCase)) {
            return listed;
        }
        return switch (listed.get(0).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "1" -> rowSkills;
            case "false", "no", "0", "-", "n/a" -> List.of();
            default -> listed;
        };
    }

    private boolean addWeights(Cell cell, List<String> rowSkills, Map<String, Double> into) {
        List<Weight> listed = pairs(cell);
        if (listed != null) {
            for (Weight weight : listed) {
                boolean typed = cell instanceof Cell.Pairs || cell.text().startsWith("{");
                put(
                        into,
                        weight.skill(),
                        weights.plain(typed ? typed(weight.number()) : new Cell.Text(weight.number())));
            }
        } else if (rowSkills.size() == 1 && !cell.text().contains(":")) {
            put(into, rowSkills.get(0), weights.plain(cell));
        } else {
            throw Records.invalid(cell, "must list weights as in java:2;sql:0.5");
        }
        return true;
    }

    /** A number that a program wrote has a decimal point, whatever the file around it does. */
    private static Cell typed(String number) {
        try {
            return new Cell.Numeric(number, Double.parseDouble(number), null);
        } catch (NumberFormatException written) {
            return new Cell.Text(number);
        }
    }

    private void put(Map<String, Double> into, String skill, double weight) {
        Double earlier = into.put(records.text(skill), weight);
        if (earlier != null && earlier != weight) {
            throw new BadInputException("invalid-value", quote(skill) + " has two weights");
        }
    }

    private record Weight(String skill, String number) {}

    /** Null if the cell is not a list of weights. */
    private static @Nullable List<Weight> pairs(Cell cell) {
        List<String> parts = cell instanceof Cell.Pairs pairs
                ? pairs.items()
                : cell instanceof Cell.Items list ? list.items() : ListLiteral.parse(cell.text());
        List<Weight> found = new ArrayList<>();
        for (String part : parts == null ? List.of(cell.text()) : parts) {
            var pair = WEIGHT.matcher(part);
            for (int at = 0; at < part.length(); at = pair.end()) {
                if (!pair.region(at, part.length()).lookingAt()) {
                    return null;
                }
                found.add(new Weight(Cell.trim(pair.group(1)), pair.group(2)));
            }
        }
        return found;
    }
}
