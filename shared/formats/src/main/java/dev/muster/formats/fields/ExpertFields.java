package dev.muster.formats.fields;

import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.ON_REQUEST;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static dev.muster.formats.table.Schema.Use.REQUIRED;
import static dev.muster.formats.table.Schema.people;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.DateRange;
import dev.muster.core.Expert;
import dev.muster.formats.types.AmountType;
import dev.muster.formats.types.AttributesType;
import dev.muster.formats.types.AwayType;
import dev.muster.formats.types.CountType;
import dev.muster.formats.types.IdType;
import dev.muster.formats.types.LevelsType;
import dev.muster.formats.types.NamesType;
import dev.muster.formats.types.ValueType;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of an expert, declared as those of a task are in {@link TaskFields}. */
public final class ExpertFields {
    static final String SKILL_HEADERS = "skills > skill skillset skillsets skilllist skillname skillnames skillslist"
            + " > expertise competencies competences abilities technologies techstack specialties > tags keywords skillid skillids";

    public static final Field<Expert, Expert.Builder, String> ID = Field.<Expert, Expert.Builder, String>initial(
                    "id", IdType.ID, Expert::id)
            .withColumn(
                    REQUIRED,
                    "id > " + people("id") + " > uid uuid identifier staffid profileid > username handle login > "
                            + people("") + " > name fullname displayname " + people("name") + " > email emailaddress");

    public static final Field<Expert, Expert.Builder, List<String>> SKILLS =
            Field.<Expert, Expert.Builder, List<String>>initial("skills", NamesType.SKILLS, Expert::skills)
                    .withColumn(REQUIRED, SKILL_HEADERS);

    public static final Field<Expert, Expert.Builder, Double> COST = field(
                    "cost", AmountType.MONEY, Expert::cost, Expert.Builder::cost)
            .withColumn(
                    OPTIONAL,
                    "cost > costs price fee fees rate hourlyrate dayrate dailyrate rateperhour ratehr ratehour priceperhour costperhour"
                            + " hourlyprice hourlycost hourlyfee rateperday payrate billrate billingrate > wage hourlywage salary pay charge");

    public static final Field<Expert, Expert.Builder, Integer> CAPACITY = field(
                    "capacity", CountType.COUNT, Expert::capacity, Expert.Builder::capacity)
            .withColumn(GUARDED, "capacity > maxload maxtasks maxteams maxprojects maxjobs slots");

    public static final Field<Expert, Expert.Builder, Map<String, Double>> LEVELS =
            field("levels", LevelsType.LEVELS, Expert::levels, Expert.Builder::levels);

    public static final Field<Expert, Expert.Builder, Map<String, Object>> ATTRIBUTES =
            field("attributes", AttributesType.ATTRIBUTES, Expert::attributes, Expert.Builder::attributes);

    public static final Field<Expert, Expert.Builder, List<DateRange>> AWAY = field(
                    "away", AwayType.AWAY, Expert::away, Expert.Builder::away)
            .withColumn(ON_REQUEST, "away > absences absence absent leave holidays vacation timeoff unavailable");

    public static final FieldSet<Expert, Expert.Builder> ALL = new FieldSet<>(
            values -> Expert.builder(requireNonNull(values.get(ID)), requireNonNullElse(values.get(SKILLS), List.of())),
            Expert.Builder::build,
            List.of(ID, SKILLS, COST, CAPACITY, LEVELS, ATTRIBUTES, AWAY));

    private ExpertFields() {}

    private static <V> Field<Expert, Expert.Builder, V> field(
            String name,
            ValueType<V> type,
            Function<Expert, @Nullable V> getter,
            BiConsumer<Expert.Builder, V> setter) {
        return Field.of(name, type, getter, setter);
    }
}
