package dev.muster.formats.importer;

import static dev.muster.formats.importer.Samples.experts;
import static dev.muster.formats.importer.Samples.refusal;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.formats.columns.DateColumn;
import dev.muster.formats.table.Source;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2027-03-21",
                "2027/3/21",
                "2027.03.21",
                "20270321",
                "21/3/2027",
                "03/21/2027",
                "21.03.27",
                "21-03-2027",
                "21 March 2027",
                "21st of march, 2027",
                "21-Mar-27",
                "21. Mar. 2027",
                "March 21, 2027",
                "Mar 21st 2027",
                "Sunday, 21 March 2027",
                "2027-03-21T23:30:00-05:00",
                "2027-03-21 00:00:00",
                "3/21/2027 9:00 AM"
            })
    void aDayInTheUsualSpellings(String cell) {
        assertThat(away(List.of(cell))).containsExactly("2027-03-21 2027-03-21");
        assertThat(DateColumn.alone("--from", cell)).hasToString("2027-03-21");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2027-02-01..2027-02-15; 2027-04-30",
                "2027-02-01/2027-02-15|2027-04-30",
                "2027-02-01 - 2027-02-15\n2027-04-30",
                "1/2/2027-15/2/2027, 30/4/2027",
                "Feb 1, 2027 to Feb 15, 2027, Apr 30, 2027",
                "1–15 Feb 2027 and 30 April 2027",
                "February 1-15, 2027; 4/30/27",
                "[{\"from\":\"2027-02-01\",\"to\":\"2027-02-15\"},{\"from\":\"2027-04-30\",\"to\":\"2027-04-30\"}]"
            })
    void runsOfDays(String cell) {
        assertThat(away(List.of(cell))).containsExactly("2027-02-01 2027-02-15, 2027-04-30 2027-04-30");
    }

    @Test
    void aColumnShowsItsOrderOrItIsAsked() {
        assertThat(away(List.of("3/4/2027", "13/4/2027")).get(0)).startsWith("2027-04-03");
        assertThat(away(List.of("3/4/2027", "4/13/2027")).get(0)).startsWith("2027-03-04");
        assertThat(away(List.of("4/4/2027", "n/a"))).containsExactly("2027-04-04 2027-04-04", "");
        assertThat(away(List.of("3/4/2027"), "dates", "mdy").get(0)).startsWith("2027-03-04");
        for (List<String> unclear :
                List.of(List.of("3/4/2027", "2027-04-13"), List.of("3/4/2027", "13/4/2027", "4/13/2027"))) {
            assertThat(refusal(() -> away(unclear))).hasMessageContainingAll("2027-04-03 or 2027-03-04", "--dates dmy");
        }
        assertThat(refusal(() -> away(List.of("13/4/2027"), "dates", "mdy"))).hasMessageContaining("month before day");
        assertThat(refusal(() -> away(List.of("2027-04-13"), "dates", "ymd"))).hasMessageContaining("dmy or mdy");
        assertThat(refusal(() -> DateColumn.alone("--from", "3/4/2027"))).hasMessageContaining("--from must be a date");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2027-02-29               | does not exist
            13/13/2027               | does not exist
            2027-03-05 to 2027-03-01 | 2027-03-05
            2027-03-05 to            | not a list of days
            March 2027               | not a list of days
            5 March                  | not a list of days
            46447                    | not a list of days
            2027-03-05 maybe         | not a list of days
            """)
    void anythingElseIsRefusedWithItsCell(String cell, String why) {
        assertThat(refusal(() -> away(List.of(cell)))).hasMessageContainingAll("row 2, column \"Leave\"", why);
    }

    @Test
    void theRowsOfOneExpertAddUpAndTheColumnCountsOnlyWhenNamed() {
        String file = "id,skill,away\nana,java,2027-01-04\nana,sql,2027-01-08\n";

        assertThat(experts(file, "column.away", "away").get(0).away()).hasSize(2);
        assertThat(experts(file).get(0).away()).isEmpty();
        assertThat(experts(
                                "[{\"id\":\"ana\",\"skills\":[],\"away\":[{\"from\":\"2027-01-04\",\"to\":\"2027-01-05\"}]}]")
                        .get(0)
                        .away())
                .hasSize(1);
    }

    @Test
    void aSpreadsheetsDateIsReadInBothOfItsSystems() {
        String rows = Workbooks.rows(List.of(List.of("id", "skills", "away"), List.of("ana", "java", "46447")))
                .replace("r='C2'", "r='C2' s='1'");
        String styles = "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs>";

        assertThat(Stream.of("", "<workbookPr date1904='1'/>"))
                .map(settings -> Source.of("f", Workbooks.of(Map.of("Sheet1", rows), "", styles, settings)))
                .map(book -> text(experts(book, "column.away", "away").get(0)))
                .containsExactly("2027-03-01 2027-03-01", "2031-03-02 2031-03-02");
    }

    private static List<String> away(List<String> cells, String... options) {
        String file = IntStream.range(0, cells.size())
                .mapToObj(at -> "e" + at + ",java,\"" + cells.get(at).replace("\"", "\"\"") + "\"\n")
                .collect(joining("", "id,skills,Leave\n", ""));
        String[] all = Stream.concat(Stream.of("column.away", "Leave"), Stream.of(options))
                .toArray(String[]::new);
        return experts(file, all).stream().map(DatesTest::text).toList();
    }

    private static String text(Expert expert) {
        return expert.away().stream()
                .map(range -> range.from() + " " + range.to())
                .collect(joining(", "));
    }
}
