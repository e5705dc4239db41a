package dev.muster.formats.importer;

import static dev.muster.formats.importer.Samples.experts;
import static dev.muster.formats.importer.Samples.file;
import static dev.muster.formats.importer.Samples.importer;
import static dev.muster.formats.importer.Samples.refusal;
import static dev.muster.formats.importer.Samples.tasks;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.table.FileProblem;
import dev.muster.formats.table.Source;
import java.nio.charset.Charset;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What cannot be read for sure is refused with its cause, and an option settles it. */
class RefusalsTest {
    private static final String HEADER = "id,skills,cost\n";

    static Stream<Arguments> broken() {
        return Stream.of(
                Arguments.of(HEADER + "a,x,-5", "row 2, column \"cost\": \"-5\" must not be negative"),
                Arguments.of(HEADER + "a,x,($5.00)", "must not be negative"),
                Arguments.of(HEADER + "a,x,NaN", "\"NaN\" is not a number"),
                Arguments.of(HEADER + "a,x,1e999", "must be finite"),
                Arguments.of(HEADER + "a,x,40-60", "\"40-60\" is a range"),
                Arguments.of(HEADER + "a,x,5k", "\"5k\" is not a number"),
                Arguments.of(HEADER + "a,x,5/h\nb,x,40/day", "row 3, column \"cost\": \"40/day\" is a rate per day"),
                Arguments.of(HEADER + "a,#REF!,1", "column \"skills\": \"#REF!\" is a spreadsheet's error"),
                Arguments.of(HEADER + ",x,1", "row 2, column \"id\": the cell is empty"),
                Arguments.of(HEADER + "a,x;y,1\na,z,1", "row 3, column \"id\": duplicate expert id \"a\""),
                Arguments.of(HEADER + "a,x,1\na,y,2", "row 3, column \"cost\": duplicate id \"a\""),
                Arguments.of(HEADER + "a,x,12,5", "row 2: the row has 4 cells and the header 3, so \"5\""),
                Arguments.of(HEADER + "a,x", "row 2, column \"cost\": the row ends"),
                Arguments.of(
                        "id,cost,skills\na,1,\"x\nb,2,y\n", "row 2: a quote opens in this row and is never closed"),
                Arguments.of(HEADER + "a,\"x,1\nb,\"y\",2\n", "row 2: a quote that opens"),
                Arguments.of(HEADER + "a,\"['x', 'y'\",1", "starts as a list"),
                Arguments.of(
                        "Title\n" + HEADER + "a,\"x\ny\",1\nb,x,?",
                        "row 5, column \"cost\": \"?\" is not a number (row 4 in a spreadsheet)"),
                Arguments.of("Title\nwho,what\na,x", "no column holds id; the header has \"who\", \"what\""),
                Arguments.of("id,skills,capacty\na,x,2", "column \"capacty\": this looks like capacity"),
                Arguments.of("id,skills,capacity\na,x,1.5", "must be a whole number"),
                Arguments.of(HEADER, "a header but no experts"),
                Arguments.of("", "the file is empty"),
                Arguments.of(
                        "[{\"id\":\"a\",\"skills\":[]},{\"id\":\"b\",\"cost\":true}]",
                        "\"true\" is not a number (record 2)"),
                Arguments.of("{\"id\":\"a\",\"skills\":[]}\n{\"id\":", "row 2: the input is not valid JSON"),
                Arguments.of("{\"tasks\":[{\"id\":\"a\",\"skills\":[]}]}", "no list named experts"),
                Arguments.of("%PDF-1.7", "this is a PDF document"),
                Arguments.of("<!DOCTYPE html><table>", "this is an HTML or XML document"),
                Arguments.of("\0\0\1\2\0\0\3", "this is a binary file"));
    }

    @ParameterizedTest
    @MethodSource("broken")
    void namesThePlaceAndTheCause(String text, String message) {
        assertThat(refusal(() -> experts(text))).hasMessageContaining(message);
    }

    static Stream<Arguments> ambiguous() {
        return Stream.of(
                Arguments.of(
                        HEADER + "a,x,\"1,250\"",
                        "\"1,250\" could mean 1250 or 1.25; say which with --decimal",
                        "decimal",
                        "point",
                        1250),
                Arguments.of("id;skills;cost\na;x;1.250", "could mean 1.25 or 1250", "experts.decimal", "comma", 1250),
                Arguments.of(HEADER + "a,x,1.250\nb,x,900", "could mean", "decimal", "point", 1.25),
                Arguments.of("id;skills;cost\na;x;1,250\nb;x;1.5\nc;x;1,5", "could mean", "decimal", "none", -1),
                Arguments.of(
                        HEADER + "a,x,$10\nb,x,€5",
                        "row 3, column \"cost\": \"€5\" is in the currency EUR",
                        "currency",
                        "EUR:1,USD:0.9",
                        9),
                Arguments.of("id,skills,cost,currency\na,x,10,CAD\nb,x,5,usd", "--currency", "currency", "ignore", 10),
                Arguments.of(
                        "id,skills,price,Day Rate\na,x,1,8",
                        "choose with --column cost=",
                        "column.cost",
                        "day rate",
                        8),
                Arguments.of(HEADER + "a,\"x, y\",1\na,z,1", "say --separator none", "separator", "none", 1),
                Arguments.of(HEADER + "a,x;y,1\nb,x|y,1\nc,y|z,1", "--separator", "separator", "pipe", 1));
    }

    @ParameterizedTest
    @MethodSource("ambiguous")
    void anOptionSettlesIt(String text, String message, String option, String value, double firstCost) {
        assertThat(refusal(() -> experts(text))).hasMessageContaining(message);
        if (firstCost < 0) {
            assertThat(refusal(() -> experts(text, option, value))).hasMessageContaining(option + " must be");
        } else {
            assertThat(experts(text, option, value).get(0).cost()).isEqualTo(firstCost);
        }
    }

    @Test
    void currenciesMustAgreeAcrossFiles() {
        Importer importer = Importer.plain();
        importer.pool(PoolFiles.of(file(HEADER + "a,x,£5")));
        assertThat(refusal(() -> importer.tasks(file("skills,budget\nx,$9"))).code())
                .isEqualTo("mixed-currencies");
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1251", "IBM850", "x-MacRoman"})
    void anotherCodePageIsNotGuessed(String charset) {
        String id = charset.startsWith("windows") ? "Дмитрий" : "josé";
        Source source = Source.of("f", (HEADER + id + ",x,1").getBytes(Charset.forName(charset)));
        assertThat(refusal(() -> experts(source))).hasMessageContaining("row 2").hasMessageContaining("--encoding");
        assertThat(experts(source, "encoding", charset).get(0).id()).isEqualTo(id);
    }

    @Test
    void aMixOfEncodingsIsRefused() {
        byte[] bytes = (HEADER + "zoÃ«,x,1\njosé,x,1").getBytes(ISO_8859_1);
        assertThat(refusal(() -> experts(Source.of("f", bytes)))).hasMessageContaining("row 3: this row is not UTF-8");
    }

    @ParameterizedTest
    @CsvSource({
        "budgte,budget",
        "Client Budget,budget",
        "max_szie,maxSize",
        "requried,required",
        "exlcude,exclude",
        "inclde,include",
        "wieghts,weights"
    })
    void aMisspeltConstraintIsNeverDropped(String header, String field) {
        String text = "id,skills," + header + "\nt,x,1\n";
        assertThat(refusal(() -> tasks(text))).hasMessageContaining(header).hasMessageContaining("looks like " + field);
        assertThat(tasks(text, "column." + field, "")).containsExactly(Task.of("t", "x"));
    }

    @Test
    void ordinaryExtraColumnsAreNotTakenForConstraints() {
        assertThat(tasks("id,skills,client,notes,height,widget,requested,deadline,description,status\nt,x\n"))
                .containsExactly(Task.of("t", "x"));
    }

    @Test
    void listsSeveralProblemsAsData() {
        String rows = IntStream.range(0, 30)
                .mapToObj(at -> "e" + at + ",x,bad" + at + "\n")
                .collect(joining());
        BadInputException refusal = refusal(() -> experts(HEADER + rows));
        assertThat(refusal).hasMessageStartingWith("the first 10 problems:");
        assertThat(FileProblem.of(refusal))
                .hasSize(10)
                .element(1)
                .isEqualTo(new FileProblem("f", 3, "cost", "bad1", "invalid-value", "\"bad1\" is not a number"));
    }

    @Test
    void namesTheRowOfAnUnknownExpertOrAMissingCost() {
        assertThat(refusal(
                        () -> Importer.plain().pool(PoolFiles.of(file(HEADER + "a,x,1"), file("a,b,cost\na,z,1"), 1))))
                .hasMessageContaining("row 2, column \"b\": expert \"z\" is not in the pool");
        assertThat(refusal(() -> Importer.plain().pool(PoolFiles.of(file(HEADER + "a,x,1\nb,x,")), Fees.NEEDED)))
                .hasMessageContaining("row 3, column \"cost\": expert \"b\" has no cost");
    }

    @Test
    void aNamedColumnMustExistSomewhere() {
        Importer importer = importer("column.cost", "Tariff");
        importer.pool(PoolFiles.of(file(HEADER + "a,x,1")));
        assertThat(refusal(importer::checkNamedColumns)).hasMessageContaining("\"Tariff\"");
        assertThat(refusal(() -> importer("column.cots", "x"))).hasMessageContaining("\"cots\"");
    }

    @ParameterizedTest
    @CsvSource({"experts,2", "skills,1", "textLength,3", "bodyBytes,20", "edges,1", "tasks,1", "nesting,2"})
    void namesTheLimit(String limit, long value) {
        Importer importer = new Importer(ReadOptions.NONE, Limits.DEFAULTS.with(limit, value), reading -> {});
        BadInputException refusal = refusal(() -> {
            importer.pool(PoolFiles.of(file(HEADER + "a,x;y,1\nb,java,1\nc,x,1"), file("a,b,cost\na,b,1\nb,c,1"), 1));
            importer.tasks(file("[{\"skills\":[\"x\"]},{\"skills\":[\"y\"]}]"));
        });
        assertThat(refusal.code()).isEqualTo("limit-exceeded");
        assertThat(refusal).hasMessageContaining("\"" + limit + "\"");
    }
}
