package dev.muster.formats.importer;

import static dev.muster.formats.table.Schema.guarded;
import static dev.muster.formats.table.Schema.optional;
import static dev.muster.formats.table.Schema.people;
import static dev.muster.formats.table.Schema.required;
import static dev.muster.formats.table.Schema.words;

import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Schema.Field;
import java.util.List;
import java.util.stream.Stream;

/** The kinds of file that can be read. */
final class Schemas {
    private static final String SKILLS = "skills > skill skillset skillsets skilllist skillname skillnames skillslist"
            + " > expertise competencies competences abilities technologies techstack specialties > tags keywords skillid skillids";
    private static final Field CURRENCY = optional("currency", "currency > currencycode ccy");
    private static final Field A = required("a", "a > source from src u node1 id1 ida " + people("1", "a"));
    private static final Field B = required("b", "b > target to dst v node2 id2 idb " + people("2", "b"));

    static final Schema EXPERTS = new Schema(
            "experts",
            words("experts expert roster people freelancers users staff pool members"),
            List.of(
                    required(
                            "id",
                            "id > " + people("id")
                                    + " > uid uuid identifier staffid profileid > username handle login > " + people("")
                                    + " > name fullname displayname " + people("name") + " > email emailaddress"),
                    required("skills", SKILLS),
                    optional(
                            "cost",
                            "cost > costs price fee fees rate hourlyrate dayrate dailyrate rateperhour ratehr ratehour priceperhour costperhour"
                                    + " hourlyprice hourlycost hourlyfee rateperday payrate billrate billingrate > wage hourlywage salary pay charge"),
                    guarded("capacity", "capacity > maxload maxtasks maxteams maxprojects maxjobs slots"),
                    CURRENCY));

    static final Schema TASKS = new Schema(
            "tasks",
            words("tasks task projects jobs requests"),
            List.of(
                    optional(
                            "id",
                            "id > taskid > projectid jobid requestid > uid uuid ref > task project job"
                                    + " > name taskname projectname jobname > title tasktitle projecttitle jobtitle"),
                    required(
                            "skills",
                            SKILLS
                                    + " skillsneeded neededskills needs > requiredskills skillsrequired requiredskill requirements"),
                    guarded("weights", "weights > weight skillweights skillweight"),
                    guarded(
                            "required",
                            "required > requiredskills skillsrequired requiredskill require musthave musthaves musthaveskills mandatory mandatoryskills"),
                    guarded(
                            "budget",
                            "budget > budgets maxbudget totalbudget projectbudget maxcost maxprice costlimit"),
                    guarded(
                            "maxSize",
                            "maxsize > maxteamsize maxmembers maxpeople maxexperts maximumsize maximumteamsize sizelimit > teamsize"),
                    guarded("include", "include > included includes mustinclude includeexperts includeids"),
                    guarded("exclude", "exclude > excluded excludes mustexclude excludeexperts excludeids"),
                    CURRENCY));

    static final Schema EDGES = new Schema(
            "edges",
            words("edges edge pairs paircosts links"),
            List.of(A, B, required("cost", "cost > paircost distance dist coordinationcost price > weight"), CURRENCY));

    static final Schema SHARED_WORK = new Schema(
            "collaborations",
            words("collaborations history"),
            List.of(
                    A,
                    B,
                    guarded("count", "count > collaborations projects sharedprojects times n d papers > weight")));

    static final Schema PROJECTS = new Schema(
            "collaborations",
            SHARED_WORK.titles(),
            List.of(
                    required(
                            "project",
                            "project > projectid taskid jobid paperid teamid > projectname task job paper title"),
                    required(
                            "member",
                            "member > members > " + people("id", "ids") + " > " + people("", "s") + " > team name")));

    private Schemas() {}

    /** The fields of the kind, or of every kind if there is no such kind. */
    static List<String> fieldNames(String kind) {
        return Stream.of(EXPERTS, TASKS, EDGES, SHARED_WORK, PROJECTS)
                .filter(schema -> schema.kind().equals(kind) || !Schema.isKind(kind))
                .flatMap(schema -> schema.fields().stream().map(Field::name))
                .distinct()
                .toList();
    }
}
