package dev.muster.formats.files;

import static java.util.stream.Collectors.joining;

import dev.muster.core.Skills;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The fields of one kind of file, and the headers that people give them.
 *
 * @param titles names of a sheet or a JSON list that holds this kind
 */
record Schema(String kind, List<String> titles, List<Field> fields) {
    private static final Pattern ASIDE = Pattern.compile("(?<=\\S)\\s?[(\\[][^()\\[\\]]*[)\\]]");
    private static final Pattern CURRENCY_WORD =
            Pattern.compile("(?<=.{3})(in)?(usd|eur|euros?|gbp|chf|cad|aud|inr|jpy|dollars)$");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final int LONGEST_HEADER = 200;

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

    /**
     * One field.
     *
     * @param ranks by header, how surely it means this field: the lowest wins, and a tie is ambiguous
     * @param guarded whether losing it would change results unseen, so that a header that looks like it is refused
     */
    record Field(String name, boolean required, boolean guarded, Map<String, Integer> ranks) {}

    /** A header without its case, spaces, punctuation, currency or an aside in brackets. */
    static String key(String header) {
        if (header.length() > LONGEST_HEADER) {
            return "…";
        }
        String plain = ASIDE.matcher(Skills.key(header)).replaceAll("");
        return CURRENCY_WORD.matcher(NOT_A_LETTER.matcher(plain).replaceAll("")).replaceFirst("");
    }

    static boolean isKind(String name) {
        return Stream.of(EXPERTS, TASKS, EDGES, PROJECTS).anyMatch(schema -> schema.kind.equals(name));
    }

    /** The fields of the kind, or of every kind if there is no such kind. */
    static List<String> fieldNames(String kind) {
        return Stream.of(EXPERTS, TASKS, EDGES, SHARED_WORK, PROJECTS)
                .filter(schema -> schema.kind.equals(kind) || !isKind(kind))
                .flatMap(schema -> schema.fields.stream().map(Field::name))
                .distinct()
                .toList();
    }

    boolean isTitle(String name) {
        return titles.contains(key(name));
    }

    /** Whether the name may be a column's, and is not rather the name of the whole list. */
    boolean knows(String header) {
        String key = key(header);
        return !(key.endsWith("s") && titles.contains(key))
                && fields.stream().anyMatch(field -> field.ranks.containsKey(key));
    }

    boolean requires(String header) {
        return fields.stream().anyMatch(field -> field.required && field.name.equals(key(header)));
    }

    private static Field required(String name, String ranked) {
        return new Field(name, true, false, ranks(ranked));
    }

    private static Field optional(String name, String ranked) {
        return new Field(name, false, false, ranks(ranked));
    }

    private static Field guarded(String name, String ranked) {
        return new Field(name, false, true, ranks(ranked));
    }

    private static Map<String, Integer> ranks(String ranked) {
        Map<String, Integer> ranks = new LinkedHashMap<>();
        int rank = 0;
        for (String word : words(ranked)) {
            if (word.equals(">")) {
                rank++;
            } else {
                ranks.putIfAbsent(word, rank);
            }
        }
        return ranks;
    }

    private static String people(String... endings) {
        return words("expert user freelancer employee member person worker consultant contractor candidate author")
                .stream()
                .flatMap(who -> Arrays.stream(endings).map(ending -> who + ending))
                .collect(joining(" "));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
