package dev.muster.system.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.FilePayload;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Workbook;

/** From a skills matrix to a replaced member, with markup in the names of a skill, an attribute and a role. */
record StaffingTour(Tab tab, Api server) {
    private static final String SKILL = "<img src=x onerror=alert(1)>";
    private static final String ATTRIBUTE = "<script>alert(2)</script>";
    private static final String ROLE = "<svg onload=alert(3)>";

    /** One rate is no amount. */
    private static final String MATRIX = """
            Name,Day rate,%s,Java,Figma,%s
            Ana,600,Lisbon,Expert,,x
            Bo,450,Berlin,Advanced,,
            Cy,300,Lisbon,Intermediate,,x
            Dee,400,Berlin,,Expert,x
            Eli,Ask us,Lisbon,Expert,,
            Flo,200,Austin,Expert,Beginner,x
            Gus,500,Lisbon,,Advanced,x
            """.formatted(ATTRIBUTE, SKILL);

    void run() {
        upload();
        describeTeam();
        followSuggestion();
        holdConfirmAndReplace();
        seeConflictAndRelease();
    }

    private void upload() {
        tab.open("pools");
        tab.choose("File of experts", new FilePayload("matrix.xlsx", Workbook.TYPE, Workbook.bytes(MATRIX)));
        Locator understood = tab.card("The file as understood");
        assertThat(understood).containsText("expert \"Eli\" has no cost");

        tab.button("Apply the suggested fix").click();
        assertThat(understood).containsText("6 experts with 3 skills");
        tab.field(ATTRIBUTE).check();
        assertThat(understood).containsText(ATTRIBUTE + ": Lisbon");
        assertThat(tab.card("Your pools")).not().containsText("matrix");
        tab.button("Upload pool").click();
        tab.link("Find a team").click();
    }

    private void describeTeam() {
        assertThat(tab.field("Goal")).hasValue("coverage");
        tab.field("Add a filter").selectOption(ATTRIBUTE);
        tab.field(ATTRIBUTE).fill("Lisbon;Berlin");
        tab.field("From").fill("2030-03-01");
        tab.field("To").fill("2030-03-31");
        tab.button("Add a role").click();
        tab.group("role 1").getByLabel("Each with").fill("Figma;" + SKILL);
        tab.group("role 1").getByPlaceholder("Name it").fill(ROLE);
        tab.button("Add a role").click();
        tab.group("role 2").getByLabel("Each with").fill("Java;");
        tab.group("role 2").getByLabel("People").fill("2");
        tab.field("Level of Java").fill("4");
        tab.field("Level of Java").press("Tab");
    }

    private void followSuggestion() {
        assertThat(tab.card("No team")).containsText("1 open seat");
        assertThat(tab.card("No team").locator(".funnel .number")).hasText(new String[] {"4", "2", "1", "2"});
        tab.button("Accept level 3 of Java for Java").click();

        assertThat(tab.members()).hasText(new String[] {"Ana", "Bo", "Dee"});
        assertThat(tab.page.locator(".seat")).hasText(new String[] {"Java", "Java", ROLE});
        assertThat(tab.card("Team of 3")).containsText("Proven best");
        assertThat(tab.field("Level of Java")).hasValue("3");
    }

    private void holdConfirmAndReplace() {
        tab.button("Hold this team").click();
        assertThat(tab.card("Timeline").locator(".track .held")).hasCount(3);
        assertThat(tab.card("Booking")).containsText(ROLE);

        tab.button("Confirm").click();
        assertThat(tab.card("Timeline").locator(".track .confirmed")).hasCount(3);

        tab.button("Replace Dee").click();
        assertThat(tab.card("Timeline").locator(".name")).hasText(new String[] {"Ana", "Bo", "Gus"});
        tab.button("Replace Bo").click();
        assertThat(tab.page.locator("[role=alert]")).containsText("The booking stays as it was");
    }

    private void seeConflictAndRelease() {
        String absence = "{'update':[{'id':'Ana','away':[{'from':'2030-03-11','to':'2030-03-15'}]}]}";
        server.send("PATCH", "/v1/pools/matrix", absence.replace('\'', '"')).ok();
        tab.link("All bookings").click();
        assertThat(tab.card("List").locator(".conflict")).containsText("is away");
        assertThat(tab.card("Timeline").locator(".track :is(.conflict, .away)")).hasCount(2);

        tab.button("Release").click();
        tab.button("Release booking").click();
        assertThat(tab.card("List")).containsText("No such bookings");
    }
}
