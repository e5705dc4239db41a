package dev.muster.formats.fields;

import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.ON_REQUEST;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import dev.muster.formats.profiles.FilterText;
import dev.muster.formats.profiles.PreferenceForm;
import dev.muster.formats.profiles.RoleForm;
import dev.muster.formats.profiles.RuleForm;
import dev.muster.formats.table.Schema;
import dev.muster.formats.types.AmountType;
import dev.muster.formats.types.CountType;
import dev.muster.formats.types.DateType;
import dev.muster.formats.types.EntriesType;
import dev.muster.formats.types.IdType;
import dev.muster.formats.types.LevelsType;
import dev.muster.formats.types.NamesType;
import dev.muster.formats.types.SwitchType;
import dev.muster.formats.types.ValueType;
import dev.muster.formats.types.WeightsType;
import dev.muster.formats.types.WhereType;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a task. One entry in {@link #ALL} gives a field its JSON, its column and its flag; a test asks for its
 * entry in {@code openapi.json}. The order is that of the stored bytes, so a new field goes last.
 */
public final class TaskFields {
    public static final Field<Task, Task.Builder, String> ID = Field.<Task, Task.Builder, String>initial(
                    "id", IdType.ID, Task::id)
            .withColumn(
                    OPTIONAL,
                    "id > taskid > projectid jobid requestid > uid uuid ref > task project job"
                            + " > name taskname projectname jobname > title tasktitle projecttitle jobtitle");

    public static final Field<Task, Task.Builder, List<String>> SKILLS =
            Field.<Task, Task.Builder, List<String>>initial("skills", NamesType.SKILLS, TaskFields::asNamed)
                    .withColumn(
                            Schema.Use.REQUIRED,
                            ExpertFields.SKILL_HEADERS
                                    + " skillsneeded neededskills needs > requiredskills skillsrequired requiredskill requirements")
                    .withFlag("--skills", "SKILL", "The skills of one task, instead of --tasks.");

    public static final Field<Task, Task.Builder, Map<String, Double>> WEIGHTS = field(
                    "weights", WeightsType.NUMBERS_BY_SKILL, Task::weights, Task.Builder::weights)
            .withColumn(GUARDED, "weights > weight skillweights skillweight")
            .withFlag("--weights", "SKILL=X", "How much a skill counts, in each task that has it.");

    public static final Field<Task, Task.Builder, List<String>> REQUIRED = field(
                    "required", NamesType.CHOSEN_SKILLS, Task::required, Task.Builder::required)
            .withColumn(
                    GUARDED,
                    "required > requiredskills skillsrequired requiredskill require musthave musthaves musthaveskills mandatory mandatoryskills")
            .withFlag("--required", "SKILL", "Skills that every team must cover.", Flag::both);

    public static final Field<Task, Task.Builder, Map<String, Double>> LEVELS = field(
                    "levels", LevelsType.LEVELS, Task::levels, Task.Builder::levels)
            .withColumn(ON_REQUEST, "levels > level skilllevels skilllevel minlevel requiredlevel")
            .withFlag(
                    "--levels",
                    "SKILL=X",
                    "The least level at which a skill is covered, as in java=3,sql=2.",
                    LevelsType::higher);

    public static final Field<Task, Task.Builder, List<Role>> ROLES = field(
                    "roles", new EntriesType<>(new RoleForm()), Task::roles, Task.Builder::roles)
            .withFlag(
                    "--role",
                    "ROLE",
                    "Seats to fill, as in '2 x java>=3' or 'design: figma where country=PT (optional)'. Repeatable.",
                    Flag::both);

    public static final Field<Task, Task.Builder, List<Rule>> RULES = field(
                    "rules", new EntriesType<>(new RuleForm()), Task::rules, Task.Builder::rules)
            .withFlag(
                    "--rule",
                    "RULE",
                    "'min 1 where seniority=senior', 'max 1 among ana,bo', 'same agency' or 'spread utc max 3'. Repeatable.",
                    Flag::both);

    /** The fields that can make a task with no {@code skills}. */
    public static final List<Field<Task, Task.Builder, ?>> NEEDS = List.of(LEVELS, ROLES, RULES);

    public static final FieldSet<Task, Task.Builder> ALL = new FieldSet<>(
            values -> Task.builder(requireNonNull(values.get(ID)), requireNonNullElse(values.get(SKILLS), List.of())),
            Task.Builder::build,
            List.of(
                    ID,
                    SKILLS,
                    WEIGHTS,
                    REQUIRED,
                    field("budget", AmountType.MONEY, Task::budget, Task.Builder::budget)
                            .withColumn(
                                    GUARDED,
                                    "budget > budgets maxbudget totalbudget projectbudget maxcost maxprice costlimit")
                            .withFlag("--budget", "X", "The most that a team's fees may add up to.", Flag::least),
                    field("maxSize", CountType.COUNT, Task::maxSize, Task.Builder::maxSize)
                            .withColumn(
                                    GUARDED,
                                    "maxsize > maxteamsize maxmembers maxpeople maxexperts maximumsize maximumteamsize sizelimit > teamsize")
                            .withFlag("--max-size", "N", "The most members of a team.", Flag::least),
                    field("include", NamesType.IDS, Task::include, Task.Builder::include)
                            .withColumn(GUARDED, "include > included includes mustinclude includeexperts includeids")
                            .withFlag("--include", "ID", "Experts who must be on every team.", Flag::both),
                    field("exclude", NamesType.IDS, Task::exclude, Task.Builder::exclude)
                            .withColumn(GUARDED, "exclude > excluded excludes mustexclude excludeexperts excludeids")
                            .withFlag("--exclude", "ID", "Experts who must not be on any team.", Flag::both),
                    LEVELS,
                    field("where", WhereType.FILTERS, Task::where, Task.Builder::where)
                            .withColumn(ON_REQUEST, "where > filter filters")
                            .withFlag(
                                    "--where",
                                    "FILTER",
                                    "What every member must pass: country=PT,DE, country!=PT, 'rating>=4' or utc=0..3. Repeatable.",
                                    FilterText::both),
                    ROLES,
                    RULES,
                    field("prefer", new EntriesType<>(new PreferenceForm()), Task::prefer, Task.Builder::prefer)
                            .withColumn(ON_REQUEST, "prefer > preferences preference")
                            .withFlag(
                                    "--prefer",
                                    "WISH",
                                    "What each member who does not fit takes off the value, as in 'country=PT penalty 100'. Repeatable.",
                                    Flag::both),
                    field("effort", AmountType.PLAIN, Task::effort, Task.Builder::effort)
                            .withFlag("--effort", "X", "What fees are multiplied by, such as days for day rates."),
                    field("optional", SwitchType.SWITCH, Task::optional, Task.Builder::optional)
                            .withFlag("--optional", "BOOL", "Let an allocation leave tasks out."),
                    field("from", DateType.DATE, Task::from, Task.Builder::from)
                            .withColumn(Schema.Use.ON_REQUEST, "from > start startdate starts begin")
                            .withFlag("--from", "DATE", "The first day of the work, as in 2027-03-01."),
                    field("to", DateType.DATE, Task::to, Task.Builder::to)
                            .withColumn(Schema.Use.ON_REQUEST, "to > end enddate ends until")
                            .withFlag("--to", "DATE", "The last day of the work."),
                    field("load", CountType.COUNT, Task::load, Task.Builder::load)
                            .withFlag(
                                    "--load", "N", "What a task takes of each member's capacity on each of its days."),
                    field(
                                    "maxAwayDays",
                                    CountType.COUNT,
                                    task -> task.maxAwayDays() == 0 ? null : task.maxAwayDays(),
                                    Task.Builder::maxAwayDays)
                            .withFlag("--max-away-days", "N", "On how many of a task's days a member may be away.")));

    private TaskFields() {}

    /** The id of a task that came without one, by its position from 0. */
    public static String defaultId(int position) {
        return "task-" + (position + 1);
    }

    /** A skill that was named twice is written twice, so that the worker can say so in its note. */
    private static List<String> asNamed(Task task) {
        return task.repeatedSkills().isEmpty() ? task.skills() : Flag.both(task.skills(), task.repeatedSkills());
    }

    private static <V> Field<Task, Task.Builder, V> field(
            String name, ValueType<V> type, Function<Task, @Nullable V> getter, BiConsumer<Task.Builder, V> setter) {
        return Field.of(name, type, getter, setter);
    }
}
