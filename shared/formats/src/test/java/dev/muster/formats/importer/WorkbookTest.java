package dev.muster.formats.importer;

import static dev.muster.formats.importer.Samples.experts;
import static dev.muster.formats.importer.Samples.refusal;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Source;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
    private static final List<String> NAMES = List.of("id", "skills", "cost");
    private static final String HEADER = Workbooks.rows(List.of(NAMES));
    private static final String STYLES = """
            <numFmts><numFmt numFmtId='164' formatCode='000'/><numFmt numFmtId='165' formatCode='#,##0.00\\ [$€-407]'/>
            <numFmt numFmtId='166' formatCode='"$"0'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/>
            <xf numFmtId='165'/><xf numFmtId='166'/><xf numFmtId='16'/></cellXfs>""";

    @Test
    void numbersAreWhatTheSheetShows() {
        assertThat(experts(sheet(
                        "<c><v>1001.0</v></c><c/><c s='2'><v>1.25</v></c>",
                        "<c s='1'><v>7</v></c><c t='str'><f>A1</f><v>sql</v></c><c><f>2*3</f><v>6</v></c>",
                        "<c><v>1.2345678901E10</v></c><c t='str'><f>\"\"</f><v></v></c><c t='s'><v>0</v></c>")))
                .containsExactly(Expert.of("1001", 1.25), Expert.of("007", 6, "sql"), Expert.of("12345678901", 2.5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "<c s='4'><v>45413</v></c>|\"2024-05-01\" is stored as a date",
                "<c t='e'><v>#DIV/0!</v></c>|\"#DIV/0!\" is a spreadsheet's error",
                "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>|\"#DIV/0!\" is a spreadsheet's error",
                "<c><f>2*3</f></c>|a formula with no saved result",
                "<c><f>2*3</f><v/></c>|a formula with no saved result",
                "<c s='3'><v>5</v></c>|is in the currency USD"
            })
    void aCostThatIsNoneIsRefused(String cell, String message) {
        assertThat(refusal(
                        () -> experts(sheet("<c><v>1</v></c><c/><c s='2'><v>1</v></c>", "<c><v>2</v></c><c/>" + cell))))
                .hasMessageContaining("row 3, column \"cost\"")
                .hasMessageContaining(message);
    }

    @Test
    void theSheetIsChosenByItsNameItsHeaderOrAnOption() {
        assertThat(experts(book("Projects", "Roster")).get(0).id()).isEqualTo("Roster");
        assertThat(Importer.plain().tasks(book("Roster", "Projects")).get(0).id())
                .isEqualTo("Projects");
        assertThat(experts(book("May")).get(0).id()).isEqualTo("May");
        Source months = book("May", "June");
        assertThat(refusal(() -> experts(months))).hasMessageContainingAll("\"May\"", "\"June\"", "--sheet");
        assertThat(experts(months, "sheet", "june").get(0).id()).isEqualTo("June");
        assertThat(experts(months, "experts.sheet", "2").get(0).id()).isEqualTo("May");
        assertThat(refusal(() -> experts(months, "sheet", "July")))
                .hasMessageContaining("the sheets are \"Cover\", \"May\", \"June\"");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneThatUnpacksPastTheLimitIsRefused(boolean lies) {
        byte[] zip = Workbooks.of(HEADER + "<row/>".repeat(100_000));
        ByteBuffer bytes = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; lies && at < zip.length - 28; at++) {
            if (bytes.getInt(at) == 0x02014b50) {
                bytes.putInt(at + 24, 100);
            }
        }
        Importer importer = new Importer(ReadOptions.NONE, Limits.DEFAULTS.with("xlsxBytes", 100_000), reading -> {});
        assertThat(refusal(() -> importer.tasks(Source.of("f", zip))))
                .hasMessageContaining("\"xlsxBytes\", which is 100000");
    }

    @Test
    void whatWouldExhaustTheHeapIsRefused() {
        assertThat(refusal(() -> experts(sheet("<c r='ZZZZZZ2'><v>1</v></c>"))))
                .hasMessageContaining("a cell at \"ZZZZZZ2\"");
        assertThat(refusal(() -> experts(sheet("<c/>".repeat(20_000))))).hasMessageContaining("wider or deeper");
        assertThat(refusal(() -> experts(sheet("<c><v>1E999999999</v></c><c/><c><v>1E999999999</v></c>"))))
                .hasMessageContaining("must be finite");
    }

    @Test
    void stylesAndSharedStringsAreOptional() {
        byte[] bare = Workbooks.of(Workbooks.rows(List.of(NAMES, List.of("1001", "x", "2"))));
        assertThat(experts(Source.of("f", bare))).containsExactly(Expert.of("1001", 2, "x"));
    }

    @Test
    void otherZipsAreRefusedByName() {
        assertThat(refusal(() -> experts(Source.of("f", Workbooks.zip(Map.of("content.xml", ""))))))
                .hasMessageContaining("OpenDocument");
        assertThat(refusal(() -> experts(Source.of("f", Workbooks.zip(Map.of("word/document.xml", ""))))))
                .hasMessageContaining("Word");
        assertThat(refusal(() -> experts(Source.of("f", Arrays.copyOf(Workbooks.of(HEADER), 300)))))
                .hasMessageContaining("damaged");
    }

    private static Source sheet(String... rows) {
        String xml = IntStream.range(0, rows.length)
                .mapToObj(at -> "<row r='" + (at + 2) + "'>" + rows[at] + "</row>")
                .collect(joining());
        return Source.of(
                "f",
                Workbooks.of(
                        Map.of("Sheet1", HEADER + xml), "<si><r><t>2,</t></r><r><t>5_x000D_</t></r></si>", STYLES));
    }

    /** A cover sheet, and then sheets whose one id is their own name. */
    private static Source book(String... names) {
        Map<String, String> sheets =
                new LinkedHashMap<>(Map.of("Cover", Workbooks.rows(List.of(List.of("Our people")))));
        Arrays.stream(names).forEach(name -> sheets.put(name, Workbooks.rows(List.of(NAMES, List.of(name, "x", "1")))));
        return Source.of("f", Workbooks.of(sheets, "", ""));
    }
}
