package dev.muster.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
    private static final String ROSTER = """
            Name;Skills;Day rate;Phone
            Ana;Node.js, Kubernetes, sk-101;400;555-0100
            Bo;nodejs, Kubernetes, sk-102;From 650;555-0101
            Cy;Node.js, Kubernets, java, javascript;500;555-0102
            Di\u001b[2J;;;555-0103
            """;

    @TempDir
    private Path folder;

    private record Printed(int status, String out, String err) {}

    @Test
    void showsWhatWasUnderstoodAndNothingOfTheIgnoredColumns() throws IOException {
        Printed report = inspect("roster.csv", ROSTER);

        assertThat(report.status()).as(report.err()).isZero();
        assertThat(report.out())
                .contains("4 experts (CSV", "\"Day rate\"", "\"Phone\"", "Node.js;Kubernetes;sk-101")
                .contains("Commonest skills, of 8\n  \"Node.js\" (2), \"Kubernetes\" (2)")
                .contains("from 400 to 650, median 500; 1 of 4 have none", "Warnings\n", "\n  1 of 4 have no skills")
                .doesNotContain("555", "\u001b");
        assertThat(report.out().lines().filter(line -> line.contains(") and \"")))
                .containsExactly(
                        "  \"nodejs\" (1) and \"Node.js\" (2): --vocabulary standard joins them",
                        "  \"Kubernets\" (1) and \"Kubernetes\" (2): if they are one skill, --alias Kubernets=Kubernetes");
        assertThat(inspect("roster.csv", ROSTER, "--rows=1").out())
                .contains("Ana")
                .doesNotContain("Bo");
    }

    @Test
    void aFileIsOfTasksByItsNameOrByTheOption() throws IOException {
        String tasks = "title,skills,budget\nshop,java,100\nlogo,figma,300\n";

        assertThat(inspect("open-jobs.csv", tasks).out()).contains("2 tasks", "Budgets\n  from 100 to 300, median 200");
        assertThat(inspect("q3.csv", tasks, "--as=tasks").out()).contains("2 tasks");
        assertThat(inspect("projectors.csv", "id,skills\nana,java").out()).contains("1 expert ");
    }

    @Test
    void badInputPrintsNoReport() throws IOException {
        Printed refused = inspect("roster.csv", "id,skills,cost\nana,java,10-20\n");

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("--range high");
        assertThat(inspect("roster.csv", ROSTER, "--edges=e.csv").err()).contains("Unknown option");
    }

    @Test
    void cleanCsvIsPlainWhereItCanBeAndRunsNoFormula() throws IOException {
        assertThat(inspect("roster.csv", "Name|Skills|Rate\n=1+1|java, sql|$1,250.50\n", "--write=csv")
                        .out())
                .isEqualTo("id,skills,cost,capacity\n\"=\"\"=1+1\"\"\",\"java;sql\",1250.5,1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '`', textBlock = """
            experts § [{'id':'007','skills':['java','ci/cd'],'cost':0.1,'capacity':3},{'id':'a,b;c','skills':[]}]
            experts § [{'id':'@ana','skills':['planning, budgeting']},{'id':'bo','skills':['a;b','None','c|d']}]
            experts § [{'id':'ana','skills':['java','sql'],'levels':{'java':3.5},'attributes':{'country':'PT','utc':-3,'speaks':['en','pt']}}]
            experts § [{'id':'ana','skills':['tax, vat','sql'],'levels':{'tax, vat':4}},{'id':'bo','skills':['sql']}]
            tasks   § [{'id':'t','skills':['java','sql'],'weights':{'sql':2},'required':['java'],'budget':9,'maxSize':2,'exclude':['Vik, Ana']}]
            tasks   § [{'id':'t','skills':['sql'],'levels':{'sql':2},'roles':[{'id':'r','count':2,'skills':['go']}],'where':{'utc':{'min':0}},'rules':[{'same':'agency'}],'effort':2.5}]
            """)
    void whatItWritesReadsBackAsTheSame(String kind, String singleQuoted) throws IOException {
        String json = inspect(kind + ".json", singleQuoted.replace('\'', '"'), "--write=json")
                .out();
        Printed csv = inspect(kind + ".json", json, "--write=csv");
        List<String> flags = new ArrayList<>(List.of("--write=json"));
        csv.err()
                .lines()
                .filter(line -> line.startsWith("read it back with: "))
                .forEach(line -> flags.addAll(List.of(line.split(": ", 2)[1].split(" ", -1))));

        Printed again = inspect(kind + ".csv", csv.out(), flags.toArray(String[]::new));

        assertThat(json).contains("\"skills\"");
        assertThat(again.out()).as(csv.out() + again.err()).isEqualTo(json);
    }

    private Printed inspect(String name, String content, String... flags) throws IOException {
        List<String> args = new ArrayList<>(List.of(
                "inspect", Files.writeString(folder.resolve(name), content).toString()));
        args.addAll(List.of(flags));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Muster.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args.toArray(String[]::new));
        return new Printed(status, out.toString(), err.toString());
    }
}
