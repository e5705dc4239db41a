package dev.muster.formats.fields;

import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Task;
import dev.muster.formats.table.Schema;
import dev.muster.formats.types.AmountType;
import dev.muster.formats.types.CountType;
import dev.muster.formats.types.IdType;
import dev.muster.formats.types.NamesType;
import dev.muster.formats.types.ValueType;
import dev.muster.formats.types.WeightsType;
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
            Field.<Task, Task.Builder, List<String>>initial("skills", NamesType.SKILLS, Task::skills)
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
                            .withFlag("--exclude", "ID", "Experts who must not be on any team.", Flag::both)));

    private TaskFields() {}

    /** The id of a task that came without one, by its position from 0. */
    public static String defaultId(int position) {
        return "task-" + (position + 1);
    }

    private static <V> Field<Task, Task.Builder, V> field(
            String name, ValueType<V> type, Function<Task, @Nullable V> getter, BiConsumer<Task.Builder, V> setter) {
        return Field.of(name, type, getter, setter);
    }
}
