package dev.muster.system.api;

import static dev.muster.system.api.Client.texts;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.cli.Muster;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each reference file that has the shape of a public roster gives its right teams, on the command line and uploaded. */
class UntidyFilesTest {
    private static final String JAVA_AND_FIGMA = "{'skills':['java','figma']}";
    private static final String GO_AND_SQL = "{'skills':['go','sql']}";
    private static final Pattern SHELL_WORD = Pattern.compile("'([^']*)'|\\S+");

    /**
     * A pool's file and its tasks, which are a file or one task in JSON.
     *
     * @param asks whether the first try is refused, with a suggestion that then gives the teams
     * @param teams a pattern for each task's members and, after {@code @}, their cost
     */
    record Case(String experts, String tasks, boolean asks, String teams, List<String> flags, String query) {
        static Case reads(String experts, String tasks, String teams) {
            return new Case(experts, tasks, false, teams, List.of(), "");
        }

        static Case asks(String experts, String tasks, String teams) {
            return new Case(experts, tasks, true, teams, List.of(), "");
        }

        Case with(String flags, String query) {
            return new Case(
                    experts, tasks, asks, teams, flags.isEmpty() ? List.of() : List.of(flags.split(" ", -1)), query);
        }

        @Override
        public String toString() {
            return experts + " " + tasks;
        }
    }

    private final Client client = Site.sharedClient();

    @TempDir
    private Path folder;

    static List<Case> cases() {
        return List.of(
                Case.reads("day-rates.csv", JAVA_AND_FIGMA, "Cy,Dee@970"),
                Case.reads("no-cost.csv", JAVA_AND_FIGMA, "Ana,Bo@0"),
                Case.reads("levels-in-cell.csv", "{'skills':['tax','patents'],'levels':{'tax':5}}", "Ana,Bo@0"),
                Case.asks("space-separated.csv", "space-separated-tasks.csv", "1@0 1,2@0"),
                Case.reads("pool.csv", "skill-keywords.json", "ana,bo@50"),
                Case.reads("numbered-skills.csv", "numbered-skills-tasks.csv", "ana,bo,cy@40"),
                Case.reads("several-skill-columns.csv", "{'skills':['rust','redis']}", "ana@30")
                        .with(
                                "--column=experts.skills=Languages --column=experts.skills=Databases",
                                "column.skills=Languages&column.skills=Databases"),
                Case.reads("json-resume.json", "{'skills':['java','sql']}", "Ana Vik@0"),
                Case.reads("matrix-01.csv", JAVA_AND_FIGMA, "Ana,Bo@0"),
                Case.reads(
                        "matrix-levels.csv",
                        "{'skills':['welding','wiring'],'levels':{'welding':3,'wiring':3}}",
                        "Ana,Bo@0"),
                Case.reads("matrix-marks.xlsx", "{'skills':['forklift','returns']}", "ana,bo@0"),
                Case.reads("matrix-legend.xlsx", GO_AND_SQL, "Ana,Bo@0"),
                Case.reads("matrix-level-pairs.xlsx", GO_AND_SQL, "Ana,Bo@0"),
                Case.reads("pool.csv", "matrix-tasks.csv", "ana@30 bo@20"),
                Case.reads("repeated-rows.csv", JAVA_AND_FIGMA, "Ana,Bo@50"),
                Case.asks("namesakes.csv", "{'skills':['java','go']}", "[^,]*Ana Vik[^,]*,[^,]*Ana Vik[^,]*@40"),
                Case.asks("no-id.csv", "{'skills':['go','java']}", "[^,]+,[^,]+@30"),
                Case.asks("pool.csv", "repeated-titles.csv", "ana@30 bo,cy@30"),
                // An upload with blank rates is accepted, as it always was, so there the option is given at once.
                Case.asks("some-rates-blank.csv", JAVA_AND_FIGMA, "ana,cy@55").with("", "unpriced=skip"),
                Case.asks("rate-words.json", JAVA_AND_FIGMA, "ana,cy@55"),
                Case.asks("rate-ranges.csv", JAVA_AND_FIGMA, "ana,bo@70"),
                Case.reads("rate-is-a-rank.csv", JAVA_AND_FIGMA, "Ana,Bo@50"),
                Case.reads("pool.csv", "budget-na.csv", "ana@30 bo@20"),
                Case.asks("pool.csv", "task-without-skills.csv", "ana@30 bo@20"),
                Case.reads(
                                "spellings.csv",
                                "{'skills':['react','node.js','c++','php','typescript','kubernets']}",
                                "ana,bo,di,ed@46")
                        .with("--vocabulary=standard", "vocabulary=standard"));
    }

    @Test
    void everyFileIsTried() throws IOException {
        try (Stream<Path> files = Files.list(Needs.referenceData().resolveSibling("cases"))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> !name.equals("README.md")))
                    .isSubsetOf(cases().stream()
                            .flatMap(each -> Stream.of(each.experts, each.tasks))
                            .toList());
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void onTheCommandLine(Case given) throws IOException {
        List<String> args = new ArrayList<>(List.of(
                "solve",
                "--format=jsonl",
                "--goal=coverage",
                "--explain",
                "--experts=" + file(given.experts),
                "--tasks=" + file(given.tasks)));
        args.addAll(given.flags);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        if (given.asks) {
            assertThat(run(args, out, err)).as("%s%s", out, err).isEqualTo(2);
            List<String> lines = err.toString().lines().toList();
            String last = lines.get(lines.size() - 1);
            assertThat(last).as("%s", err).startsWith("try: ");
            SHELL_WORD
                    .matcher(last.substring("try: ".length()))
                    .results()
                    .forEach(word -> args.add(word.group(1) == null ? word.group() : word.group(1)));
        }

        assertThat(run(args, out, err)).as("%s", err).isZero();
        assertTeams(given, out.toString().lines().map(Api::parse).toList());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void asAnUpload(Case given) throws IOException {
        String pool = "p" + UUID.randomUUID();
        List<String> suggestions = new ArrayList<>();

        upload("PUT", "/v1/pools/" + pool + "?" + given.query, file(given.experts), suggestions);
        JsonNode batch = upload(
                "POST",
                "/v1/batches" + Client.WAIT + "&goal=coverage&explain=true&pool=" + pool,
                file(given.tasks),
                suggestions);

        assertThat(!suggestions.isEmpty()).as("%s", suggestions).isEqualTo(given.asks && given.query.isEmpty());
        assertTeams(
                given,
                client.get("/v1/batches/" + batch.get("id").asText() + "/results").lines().stream()
                        .sorted(Comparator.comparing(job -> job.get("id").asText()))
                        .toList());
    }

    private JsonNode upload(String method, String target, Path file, List<String> suggestions) throws IOException {
        Reply reply = client.upload(method, target, "application/octet-stream", BodyPublishers.ofFile(file));
        if (reply.json().has("suggestion")) {
            String suggestion = reply.json().get("suggestion").asText();
            suggestions.add(suggestion);
            reply = client.upload(
                    method,
                    target + (target.endsWith("?") ? "" : "&") + suggestion,
                    "application/octet-stream",
                    BodyPublishers.ofFile(file));
        }
        return reply.ok();
    }

    private static void assertTeams(Case given, List<JsonNode> jobs) {
        assertThat(jobs.stream()
                        .map(job -> String.join(",", texts(job.path("team"))) + "@"
                                + job.path("cost").asText())
                        .collect(joining(" ")))
                .as("%s", jobs)
                .matches(given.teams);
        if (given.tasks.contains("kubernets")) {
            assertThat(texts(jobs.get(0).at("/explanation/missing/0/didYouMean")))
                    .as("%s", jobs)
                    .startsWith("Kubernetes");
        } else {
            assertThat(jobs).allSatisfy(job -> assertThat(job.get("missing")).isEmpty());
        }
    }

    private Path file(String nameOrTask) throws IOException {
        return nameOrTask.startsWith("{")
                ? Files.writeString(folder.resolve("tasks.json"), "[" + nameOrTask.replace('\'', '"') + "]")
                : Needs.referenceData().resolveSibling("cases").resolve(nameOrTask);
    }

    private static int run(List<String> args, StringWriter out, StringWriter err) {
        return Muster.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args.toArray(String[]::new));
    }
}
