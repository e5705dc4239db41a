package dev.muster.system.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Keyboard;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Child;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    /** For java, kafka and sql the best team is the first two, for 50. The next best swaps bo for o'neil. */
    private static final String EXPERTS = """
            Name,Skills,Hourly rate,Shoe size
            %s,java;kafka,30,41
            bo,SQL,20,38
            o'neil,sql;figma,25,44
            dee,java;kafka;sql,90,39
            eve,cobol,70,40
            """.formatted(MARKUP);

    private static final String TASKS = "id,skills\nfirst,java;kafka;sql\nsecond,java;kafka\n";
    private static final String TASK = "skill=java&skill=kafka&skill=sql";

    private static Stage stage;
    private static Api server;

    @BeforeAll
    static void start() {
        stage = new Stage();
        server = stage.coordinator();
        putPool("crew", EXPERTS);
    }

    @AfterAll
    static void stop() throws Exception {
        if (stage != null) {
            stage.close();
        }
    }

    @Test
    void anUploadLeadsToTeamsBatchesAndAModelWithMarkupShownAsText() throws IOException {
        try (Tab tab = stage.tab(server)) {
            uploadPool(tab);
            findTeam(tab);
            pinAndDrop(tab);
            chooseOtherTeams(tab);
            runBatch(tab);
            runAllocation(tab);
            plotModel(tab);

            tab.link("Status").click();
            assertThat(tab.card("GNN workers")).containsText("1 running");
            tab.link("API").click();
            tab.page.getByText("Workers, queues and throughput").click();
            tab.button("Try it out").click();
            tab.button("Execute").click();
            assertThat(tab.page.locator(".live-responses-table")).containsText("kafkaReachable");
        }
    }

    @Test
    void aSkillsMatrixLeadsToAConfirmedBookingWithMarkupShownAsText() {
        try (Tab tab = stage.tab(server)) {
            new StaffingTour(tab, server).run();
        }
    }

    private static void uploadPool(Tab tab) {
        tab.open("pools");
        tab.choose("File of experts", "acme.csv", EXPERTS);
        tab.button("Upload pool").click();

        assertThat(tab.card("Read 5 experts from acme.csv")).containsText("Hourly rate");
        assertThat(tab.card("Read 5 experts from acme.csv")).containsText("Columns left out: Shoe size");
        tab.field("Search by id or skill").fill("kafka");
        assertThat(tab.card("Experts").locator(".name")).hasText(new String[] {MARKUP, "dee"});
    }

    private static void findTeam(Tab tab) {
        tab.link("Find a team").click();
        tab.field("Goal").selectOption("value");
        // Faster than the completions arrive.
        tab.field("Skills needed").pressSequentially("ja\nkaf\nsq\ncob\n");

        assertThat(tab.page.locator(".gaps"))
                .containsText("The cheapest way is eve, for 70 more, which would lower the value by 20.");
        assertThat(tab.members()).hasText(new String[] {MARKUP, "bo"});
        assertThat(tab.card("Team of 2")).containsText("Proven best");
        assertThat(tab.page.locator(".grid").evaluate("""
                        (grid) => [...grid.tBodies[0].rows].map((row) =>
                          [...row.querySelectorAll(".skill")].map((cell) => cell.firstChild ? "x" : "-").join(""))""")).isEqualTo(List.of("xx--", "--x-"));
    }

    private static void pinAndDrop(Tab tab) {
        tab.button("Pin " + MARKUP).click();
        assertThat(tab.button("Pin " + MARKUP)).hasAttribute("aria-pressed", "true");
        tab.button("Drop bo").click();
        assertThat(tab.members()).hasText(new String[] {MARKUP, "o'neil"});

        tab.page.reload();
        assertThat(tab.members()).hasText(new String[] {MARKUP, "o'neil"});
        assertThat(tab.button("Remove " + MARKUP)).isVisible();
    }

    private static void chooseOtherTeams(Tab tab) {
        Locator frontier = tab.card("Cost and coverage");
        tab.pointAt(frontier, "", frontier.locator("button").count() - 1);
        assertThat(frontier.locator(".tooltip")).hasText("100% for 125: " + MARKUP + ", o'neil, eve");
        tab.page.mouse().down();
        tab.page.mouse().up();
        assertThat(tab.members()).hasText(new String[] {MARKUP, "o'neil", "eve"});

        tab.button("Back to the best team").click();
        assertThat(tab.card("Team of 2")).containsText("Proven best");
        tab.card("Alternatives").getByText(MARKUP + ", o'neil, eve").click();
        assertThat(tab.card("Team of 3")).containsText("20 below the best");
    }

    private static void runBatch(Tab tab) throws IOException {
        tab.link("Batches").click();
        tab.choose("File of tasks", "tasks.csv", TASKS);
        tab.button("Start batch").click();

        assertThat(tab.card("Progress")).containsText("2 done");
        assertThat(tab.card("Teams").getByText(MARKUP)).hasCount(2);
        assertThat(busiest(tab)).hasText(new String[] {MARKUP, "", "2", "1"});
        assertThat(tab.download("Download CSV").lines()).hasSize(3).anyMatch(line -> line.contains(MARKUP));
    }

    private static void runAllocation(Tab tab) {
        tab.link("Allocations").click();
        tab.card("New allocation").waitFor();
        tab.choose("File of tasks", "tasks.csv", TASKS);
        tab.field("Goal").selectOption("value");
        tab.button("Start allocation").click();

        assertThat(tab.card("Progress")).containsText("Proven best");
        assertThat(tab.card("Teams").getByText(MARKUP)).hasCount(1);
        assertThat(busiest(tab)).hasText(new String[] {MARKUP, "", "1", "1"});
    }

    private static void plotModel(Tab tab) {
        tab.open("match?pool=acme&solver=gnn&full=on&seconds=200&skill=java&skill=kafka");
        tab.link("See the model that this trained").click();

        assertThat(tab.card("The network's team").locator(".tag")).hasText(MARKUP);
        assertThat(tab.card("Training loss").locator("canvas")).isVisible();
        assertThat(tab.card("Embeddings")).containsText("t-SNE of 10 points");
        tab.pointAt(tab.card("Embeddings"), "The team", 0);
        assertThat(tab.card("Embeddings").locator(".tooltip")).hasText(MARKUP);

        tab.link("Models").click();
        assertThat(tab.card("Registry")).containsText("kafka");
    }

    @Test
    void theDateAndTheBudgetThatAReasonNamesBecomeButtons() {
        putPool("leave?column.away=away", "id,skills,cost,away\nana,java,30,2099-03-01..2099-03-10\n");
        try (Tab tab = stage.tab(server)) {
            tab.open("match?pool=leave&role.1.skill=java&budget=20");
            tab.button("Raise the budget to 30").click();
            assertThat(tab.card("Team of 1")).containsText("ana");

            tab.open("match?pool=leave&role.1.skill=java&from=2099-03-02&to=2099-03-06");
            tab.button("Start on Mar 11").click();
            assertThat(tab.card("Team of 1")).containsText("ana");
            assertThat(tab.page).hasURL(Pattern.compile("from=2099-03-11&to=2099-03-15"));
        }
    }

    @Test
    void aFileOfRolesBecomesAnAllocationThroughItsSuggestedFix() {
        putPool("rates", "id,skills,cost\nana,java,600\nbo,java,700\n");
        try (Tab tab = stage.tab(server)) {
            tab.open("allocations?pool=rates");
            tab.choose("File of tasks", "roles.csv", "id,roles,effort\nshop,2 x java,10\n");
            tab.button("Start allocation").click();
            assertThat(tab.page.locator("[role=alert]")).containsText("Name it with the option column.skills");

            tab.button("Apply the suggested fix").click();
            assertThat(tab.card("Teams")).containsText("13,000");
            tab.expectError("status of 400");
        }
    }

    @Test
    void aWrongCellIsPointedOutAndNothingIsStored() {
        try (Tab tab = stage.tab(server)) {
            tab.open("pools");
            tab.choose("File of experts", "wrong.csv", "id,skills,cost\nana,java,10\nbo,sql," + MARKUP + "\n");
            tab.button("Upload pool").click();

            assertThat(tab.card("Upload a pool").locator("[role=alert] td"))
                    .containsText(new String[] {"3", "cost", MARKUP});
            tab.open("pools/wrong");
            assertThat(tab.page.locator("[role=alert]")).containsText("no pool \"wrong\"");
            tab.expectError("status of 400");
            tab.expectError("status of 404");
        }
    }

    @Test
    void aLargePoolIsPagedAndALongSearchShowsItsTeamUntilItIsStopped() {
        Random random = new Random(1);
        putPool(
                "wide",
                IntStream.range(0, 2000)
                        .mapToObj(expert -> "e" + expert + ","
                                + random.ints(8, 0, 150)
                                        .mapToObj(skill -> "s" + skill)
                                        .collect(joining(";")))
                        .collect(joining("\n", "id,skills\n", "\n")));
        String skills =
                IntStream.range(0, 150).mapToObj(skill -> "&skill=s" + skill).collect(joining());

        try (Tab tab = stage.tab(server)) {
            tab.open("pools/wide?page=99");
            tab.card("Experts").getByText("Next").click();
            assertThat(tab.card("Experts")).containsText("1,981–2,000 of 2,000");
            assertThat(tab.card("Experts").locator(".name").last()).hasText("e1999");

            tab.open("match?pool=wide&k=18&seconds=600" + skills);
            assertThat(tab.card("Team of 18")).containsText("Improving");
            tab.button("Stop").click();
            assertThat(tab.card("Team of 18")).containsText("Stopped early");
        }
    }

    @Test
    void aKeyIsAskedForAndThenOpensJobsAndDownloads() throws IOException {
        try (Tab tab = stage.tab(stage.coordinator("--api-key", "open-sesame"))) {
            tab.open("match?pool=crew&" + TASK);
            tab.field("API key").fill("a-guess");
            tab.button("Continue").click();
            assertThat(tab.page.locator("[role=alert]")).hasText("The server does not know that key.");
            tab.field("API key").fill("open-sesame");
            tab.button("Continue").click();

            assertThat(tab.members()).hasText(new String[] {MARKUP, "bo"});
            assertThat(tab.page.locator("pre").textContent())
                    .contains("$MUSTER_API_KEY")
                    .doesNotContain("open-sesame");
            tab.open("batches?pool=crew");
            tab.choose("File of tasks", "tasks.csv", TASKS);
            tab.button("Start batch").click();
            assertThat(tab.download("Download CSV")).contains("first", "second");

            tab.button("Forget key").click();
            assertThat(tab.field("API key")).isVisible();
            tab.expectError("status of 401");
        }
    }

    @Test
    void aKeyboardIsEnoughOnADarkPhoneAndTheCurlLineGivesTheSameTeam() {
        Needs.program("curl");
        try (Tab tab = stage.tab(server)) {
            tab.page.setViewportSize(360, 740);
            tab.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
            tab.open("match?pool=crew&" + TASK);
            Keyboard keys = tab.page.keyboard();
            tab.page.getByText("Pinned and dropped experts").press("Enter");
            keys.press("Tab");
            keys.type("o'n");
            keys.press("Enter");
            assertThat(tab.members()).hasText(new String[] {MARKUP, "o'neil"});
            tab.button("Pin " + MARKUP).press("Space");
            assertThat(tab.button("Pin " + MARKUP)).hasAttribute("aria-pressed", "true");
            assertThat(tab.button("Pin " + MARKUP)).isFocused();
            assertThat(tab.page.locator("html")).hasCSS("color-scheme", "dark");

            String command = tab.page.locator("pre").textContent();
            try (Child curl = Child.program(List.of("sh", "-c", command), Map.of("NO_PROXY", "*"))) {
                assertThat(curl.exitStatus()).isZero();
                assertThat(Api.parse(curl.out()).get("team"))
                        .extracting(member -> member.asText())
                        .containsExactly(MARKUP, "o'neil");
            }
            assertFitsTheScreen(tab);
            Map.of("pools/crew", "Experts", "batches", "New batch", "models", "Registry", "status", "Throughput")
                    .forEach((address, card) -> {
                        tab.open(address);
                        tab.card(card).waitFor();
                        assertThat(tab.page.locator(".loading")).hasCount(0);
                        assertFitsTheScreen(tab);
                    });
        }
    }

    @Test
    void tsneKeepsEachPointAmongItsOwnCluster() {
        Random random = new Random(2);
        List<List<Double>> vectors = IntStream.range(0, 90)
                .mapToObj(point -> IntStream.range(0, 6)
                        .mapToObj(axis -> random.nextGaussian() + (axis == point % 3 ? 10 : 0))
                        .toList())
                .toList();

        try (Tab tab = stage.tab(server)) {
            tab.open("pools");
            Object strays = tab.page.evaluate("""
                    async (vectors) => {
                      const worker = new Worker("assets/models/tsne.js", { type: "module" });
                      worker.postMessage(vectors);
                      const xy = await new Promise((done) => (worker.onmessage = ({ data }) => data.settled && done(data.places)));
                      const apart = (a, b) => Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
                      const points = [...vectors.keys()];
                      const nearest = (a) => points.toSorted((b, c) => apart(a, b) - apart(a, c)).slice(0, 10);
                      return points.filter((a) => nearest(a).some((b) => a % 3 !== b % 3)).length;
                    }""", vectors);
            assertThat(strays).isEqualTo(0);
        }
    }

    @Test
    void aLabelCoversNoOtherLabelAndNoMarkedPoint() {
        Random random = new Random(3);
        List<Map<String, Integer>> points = IntStream.range(0, 40)
                .mapToObj(point ->
                        Map.of("x", random.nextInt(300), "y", random.nextInt(200), "width", 20 + random.nextInt(40)))
                .toList();

        try (Tab tab = stage.tab(server)) {
            tab.open("pools");
            Object outcome = tab.page.evaluate("""
                    async (points) => {
                      const { placeLabels } = await import("/assets/models/labels.js");
                      const labels = placeLabels(points, { symbol: 16, line: 14, width: 300, height: 200 }).filter(Boolean);
                      const marks = points.map(({ x, y }) => ({ x: x - 8, y: y - 8, width: 16, height: 16 }));
                      const gap = (a, b) => Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height);
                      return [labels.length >= 10, labels.every((a) => [...labels, ...marks].every((b) => a === b || gap(a, b) >= 0))];
                    }""", points);
            assertThat(outcome).isEqualTo(List.of(true, true));
        }
    }

    @Test
    void thePolicyStopsAnInlineScript() {
        try (Tab tab = stage.tab(server)) {
            tab.open("nowhere");
            assertThat(tab.heading("There is no such page")).isVisible();
            tab.page.evaluate("document.body.appendChild(document.createElement('script')).append('alert(1)')");
            tab.expectError("Content Security Policy");
        }
    }

    @Test
    void filesAreRevalidatedAndNothingElseOnTheClassPathIsServed() {
        String path = "/assets/app/main.js";
        Reply script = server.get(path);
        String tag = script.headers().firstValue("ETag").orElseThrow();

        assertThat(script.body()).startsWith("import");
        assertThat(server.send("GET", path, "", "If-None-Match", tag).status()).isEqualTo(304);
        assertThat(List.of("/assets/app/absent.js", "/assets/..%2Fhttp/openapi.json", "/assets/app/..%2FConsole.class"))
                .allSatisfy(other -> assertThat(server.get(other).status()).isEqualTo(404));
    }

    private static Locator busiest(Tab tab) {
        return tab.card("Load on each expert").locator("tbody tr:first-child td");
    }

    private static void assertFitsTheScreen(Tab tab) {
        assertThat(tab.page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .as(tab.page.url())
                .isEqualTo(true);
    }

    private static void putPool(String name, String csv) {
        server.send("PUT", "/v1/pools/" + name, csv, "Content-Type", "text/csv").ok();
    }
}
