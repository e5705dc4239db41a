package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.formats.output.BookingTable;
import dev.muster.formats.table.Source;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BookingRowsTest {
    private static final Pool POOL = Pool.of(Stream.of("007", "7", "=a;b", "x:y", "cy")
            .map(id -> Expert.of(id, 1, "java"))
            .toArray(Expert[]::new));

    @ParameterizedTest
    @ValueSource(strings = {"csv", "spreadsheet", "jsonl"})
    void readsBackWhatIsExported(String format) throws IOException {
        String lines = """
                {"id":"b1","status":"held","task":{"id":"t1","skills":["java"]},"team":["007"],"from":"2031-03-01","load":2}
                {"id":"b2","status":"confirmed","task":{"id":"t2","skills":["java"]},"team":["cy","=a;b","x:y"],\
                "from":"2031-03-01","to":"2031-03-31","load":1,"joined":{"=a;b":"2031-03-10","x:y":"2031-03-20"}}
                """;
        List<JsonNode> bookings = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(lines)
                .readAll();

        Calendar read = read(format.equals("jsonl") ? lines : BookingTable.csv(bookings, format.equals("spreadsheet")));

        assertThat(read.firstAbove("007", march(1), 1)).isEqualTo(Days.of(LocalDate.of(2031, 3, 1), null));
        assertThat(read.firstAbove("7", march(1), 0)).isNull();
        assertThat(read.firstAbove("cy", march(1), 0)).isEqualTo(march(1));
        assertThat(read.firstAbove("=a;b", march(1), 0)).isEqualTo(march(10));
        assertThat(read.firstAbove("x:y", march(1), 0)).isEqualTo(march(20));
    }

    @Test
    void aLatecomerNeedsANameAndADate() {
        assertThatThrownBy(() -> read("team,from,to,joined\ncy,2031-03-01,2031-03-31,2020-01-01\n"))
                .hasMessageContainingAll("row 2", "EXPERT:DATE");
    }

    private static Calendar read(String file) {
        return Importer.plain().forPool(POOL).bookings(Source.of("bookings", file.getBytes(UTF_8)));
    }

    private static Days march(int first) {
        return Days.of(LocalDate.of(2031, 3, first), LocalDate.of(2031, 3, 31));
    }
}
