package dev.muster.cli.solve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    @TempDir
    private Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(
                folder.resolve("experts.csv"), "Name;Skills;Rate\nana;java, sql;30\nbo;java;10,5\ncy;sql;25\n");
        Files.writeString(folder.resolve("tasks.csv"), "id,skills,budget\nt1,java;sql,\nt2,java;sql,20\n");
    }

    @Test
    void printsResultsAloneAndSaysWhatItRead() {
        assertThat(run("solve --tasks @tasks.csv --format jsonl")).isZero();
        assertThat(jobs()).map(job -> job.result().team().members()).containsExactly(List.of("ana"), List.of("bo"));
        assertThat(out.toString()).doesNotContain("explanation");
        assertThat(err.toString()).contains("id from \"Name\"", "2 tasks: 2 done (2 proven optimal)");
    }

    @Test
    void solvesAroundAFileOfBookings() throws IOException {
        Files.writeString(folder.resolve("booked.csv"), """
                Expert,Start,End,Status
                bo,2031-03-01,2031-03-10,confirmed
                ana,2031-03-10,2031-03-12,released
                gone,2031-03-01,,
                """);

        assertThat(run("solve --skills java --bookings @booked.csv --from 2031-03-10 --to 2031-03-11 --format jsonl"))
                .isZero();
        assertThat(run("solve --skills java --bookings @booked.csv --from 2031-03-11 --to 2031-03-11 --format jsonl"))
                .isZero();

        assertThat(jobs()).map(job -> job.result().team().members()).containsExactly(List.of("ana"), List.of("bo"));
        assertThat(err.toString()).contains("1 released or expired", "1 not in the pool, such as \"gone\"");
    }

    @Test
    void aBadCapacityRefusesTheFileOnlyIfATaskHasDatesOrALoad() throws IOException {
        Files.writeString(folder.resolve("experts.csv"), "id,skills,cost,capacity\nana,java,1,0\nbo,java,2,lots\n");
        Files.writeString(folder.resolve("dated.jsonl"), "{\"skills\":[\"java\"],\"from\":\"2031-03-01\"}\n");

        assertThat(run("solve --skills java")).isZero();
        for (String dated : List.of("--skills java --load 1", "--tasks @dated.jsonl")) {
            err.getBuffer().setLength(0);
            assertThat(run("solve " + dated)).as(dated).isEqualTo(2);
            assertThat(err.toString()).contains("\"lots\"");
        }
    }

    @Test
    void refusesBookingsThatItCannotUse() throws IOException {
        Files.writeString(folder.resolve("backwards.csv"), "team,from,to\nbo,2031-03-10,2031-03-01\n");
        Files.writeString(folder.resolve("strangers.csv"), "team,from,to\nBob,2031-03-01,2031-03-10\n");
        Files.writeString(folder.resolve("undated.csv"), "team,load\nbo,1\n");
        Map.of(
                        "--bookings @backwards.csv", "row 2",
                        "--bookings @strangers.csv", "\"Bob\"",
                        "--bookings @undated.csv", "from",
                        "--bookings @undated.csv --server localhost:1", "--bookings is for solving without --server",
                        "--hold 1d", "needs --server URL and --pool NAME")
                .forEach((flags, cause) -> {
                    err.getBuffer().setLength(0);
                    assertThat(run("solve --skills java " + flags)).as(flags).isEqualTo(2);
                    assertThat(err.toString()).contains(cause);
                });
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void keepsTheOrderOfManyTasks() throws IOException {
        List<String> ids = IntStream.range(0, 5000).mapToObj(at -> "t" + at).toList();
        Files.writeString(
                folder.resolve("many.csv"), ids.stream().collect(joining(",java\n", "id,skills\n", ",java\n")));
        assertThat(run("solve --tasks @many.csv --format jsonl --threads 4 --time-limit 10m"))
                .isZero();
        assertThat(jobs()).map(job -> job.result().taskId()).isEqualTo(ids);
    }

    @Test
    void aTableHasExplanationsAlternativesAndTheFrontier() {
        assertThat(run("solve --skills java,sql,cobol --alternatives 2 --frontier"))
                .isZero();
        assertThat(out.toString())
                .contains(
                        "ana  costs 30, adds 70: java, sql",
                        "missing cobol: nobody has it",
                        "alternatives:",
                        "bo, cy",
                        "frontier:");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--exclude ana|bo;cy",
                "--budget 26|bo",
                "--budget 26 --required sql|cy",
                "--budget 26 --weights SQL=2|cy",
                "--include cy --max-size 1|cy",
                "--lambda 15|bo",
                "--objective graph-cost --jaccard-scale 9 --exclude ana|bo;cy",
                "--objective max-k-cover --k 1 --solver greedy|ana"
            })
    void flagsShapeTheTeam(String flags, String team) {
        assertThat(run("solve --skills java,sql --format csv " + flags)).isZero();
        assertThat(out.toString()).contains(",done,\"" + team + "\",");
    }

    @Test
    void aFlagTightensATasksOwnConstraintButNeverLoosensIt() {
        assertThat(run("solve --tasks @tasks.csv --budget 26 --weights sql=2 --format jsonl"))
                .isZero();
        assertThat(jobs()).map(job -> job.result().team().members()).containsExactly(List.of("cy"), List.of("bo"));
    }

    @Test
    void aWeightReachesASkillThatAnotherFlagAdds() {
        assertThat(run("solve --skills java --weights sql=2 --required sql --format jsonl"))
                .isZero();
        assertThat(jobs().get(0).result().team().value()).isEqualTo(120);
    }

    @Test
    void flagsAloneDescribeRolesFiltersAndRules() throws IOException {
        Files.writeString(folder.resolve("experts.csv"), """
                {"id":"ana","levels":{"java":4},"cost":650,"attributes":{"country":"PT"}}
                {"id":"bo","skills":["java"],"cost":300,"attributes":{"country":"PT"}}
                {"id":"cy","levels":{"java":3},"cost":500,"attributes":{"country":"DE"}}
                {"id":"di","levels":{"java":3},"cost":100,"attributes":{"country":"US"}}""");
        assertThat(run("solve --role", "dev: 2 x java>=3", "--where country=PT,DE --goal coverage --effort 2"))
                .isZero();
        assertThat(out.toString()).contains("2300", "2/2", "ana as dev, cy as dev");
        assertThat(run("solve --skills java>=3 --goal coverage --format csv --prefer", "country=DE penalty 999", ""))
                .isZero();
        assertThat(out.toString()).contains(",unstaffed\r\n", ",done,\"cy\",");
    }

    @Test
    void aTeamThatIsEmptyForItsPriceSaysWhatToPass() throws IOException {
        Files.writeString(folder.resolve("experts.csv"), "id,skills,day rate\nana,java,650\n");
        assertThat(run("solve --skills java")).isZero();
        assertThat(out.toString()).contains("(nobody)", "--goal coverage");
    }

    @Test
    void aColumnThatATasksFileFiltersByBecomesAnAttribute() throws IOException {
        Files.writeString(
                folder.resolve("experts.csv"), "id,skills,cost,Country,Phone\nana,java,9,PT,1\nbo,java,1,DE,2\n");
        Files.writeString(folder.resolve("tasks.csv"), "id,skills,Filter\nt,java,country=PT\n");
        assertThat(run("solve --tasks @tasks.csv --format jsonl --column where=Filter"))
                .isZero();
        assertThat(jobs().get(0).result().team().members()).containsExactly("ana");
        assertThat(err.toString()).containsOnlyOnce("attributes from \"Country\"; ignored \"Phone\"");
        assertThat(run("solve --skills java --where contry=PT")).isEqualTo(2);
        assertThat(err.toString()).contains("did you mean \"Country\"?");
    }

    @Test
    void theLastLineOfARefusalCanBePasted() throws IOException {
        Files.writeString(
                folder.resolve("experts.csv"),
                "Name,Tools,Languages,Rate\nana,git,java;go,5-9\nana,git,sql;go,3\nbo,git,java,N/A\n");
        assertThat(run("solve --skills java,git")).isEqualTo(2);
        String last = err.toString().lines().reduce((first, second) -> second).orElseThrow();
        assertThat(last).startsWith("try: ");
        assertThat(run("solve --skills java,git --format jsonl " + last.substring("try: ".length())))
                .isZero();
        assertThat(jobs().get(0).result().team().value()).isEqualTo(91);
    }

    @Test
    void allocateSharesCapacity() {
        assertThat(run("allocate --tasks @tasks.csv --format jsonl --time-limit 10m"))
                .isZero();
        assertThat(jobs().stream().flatMap(job -> job.result().team().members().stream()))
                .containsExactly("ana", "bo");
        assertThat(err.toString()).contains("total value 109.5, proven optimal");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "solve|either --tasks",
                "solve --tasks @absent.csv|absent.csv: there is no such file",
                "solve --tasks @tasks.csv --include zed|row 2: task \"t1\": include names expert \"zed\"",
                "solve --skills java --objective graph-cost|needs pair costs",
                "solve --skills java --solver best|unknown solver",
                "solve --skills java --solver portfolio|needs --server",
                "solve --skills java --time-limit soon|--time-limit must be a time",
                "solve --skills java --lambda NaN|lambda must be finite",
                "solve --skills java --budget -1|--budget must be",
                "solve --skills java --max-size -1|--max-size must not be negative",
                "solve --skills java --max-size few|'few' is not an int",
                "solve --skills java --goal coverage --lambda 50|lambda",
                "solve --skills java --where country=PT|\"country\"",
                "solve --role java>=0|--role: the level of",
                "solve --skills java --weights go=2|--weights names \"go\"",
                "solve --skills java --gnn dropuot=0.1|did you mean dropout?",
                "solve --skills java --penalties 1|--penalties must be",
                "solve --skills java --format xml|--format must be",
                "solve --skills java --column cost=Tariff|\"Tariff\"",
                "solve --skills java --server ftp://x|--server must be a URL",
                "solve --skills java --limit experts=2|the limit \"experts\", which is 2",
                "solve --skills java --pool p|needs --server",
                "allocate --skills java --solver greedy|cannot allocate",
                "allocate --skills java --max-load 0|--max-load must be"
            })
    void badInputIsNamedAndPrintsNoResult(String arguments, String message) {
        assertThat(run(arguments)).isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(out.toString()).isEmpty();
    }

    private int run(String arguments) {
        return run(arguments.split(" ", -1));
    }

    /** The phrase in the middle is one argument. */
    private int run(String before, String phrase, String after) {
        return run(Stream.of(before.split(" ", -1), new String[] {phrase}, after.split(" ", -1))
                .flatMap(Arrays::stream)
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new));
    }

    private int run(String[] arguments) {
        String[] words = Stream.concat(Arrays.stream(arguments), Stream.of("--experts", "@experts.csv"))
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        return Muster.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(words);
    }

    private List<Job> jobs() {
        return out.toString()
                .lines()
                .map(line -> Json.readOwn(line.getBytes(UTF_8), JobJson::read))
                .toList();
    }
}
