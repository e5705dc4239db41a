package dev.muster.formats.importer;

import static dev.muster.formats.importer.Samples.experts;
import static dev.muster.formats.importer.Samples.file;
import static dev.muster.formats.importer.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Prices as profiles and job boards state them. */
class ListedPricesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            From US$45                | 45
            starting at €12.50 an hour| 12.5
            $35 USD / hour            | 35
            Est. budget: $80.00       | 80
            ~60                       | 60
            $50+                      | 50
            £40 p/h                   | 40
            40 hourly                 | 40
            90000 per year            | 90000
            """)
    void wordsAroundAnAmountArePassedOver(String cell, double cost) {
        assertThat(cost(cell)).isEqualTo(cost);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10-20                | 10   | 15   | 20
            €30–€45/h            | 30   | 37.5 | 45
            $0.1 - 0.2           | 0.1  | 0.15 | 0.2
            from 20 to 30 EUR    | 20   | 25   | 30
            between $5 and $7/hr | 5    | 6    | 7
            $1,200 - $1,800.50   | 1200 | 1500.25 | 1800.5
            """)
    void aRangeAsksWhichAmountCounts(String cell, double low, double mid, double high) {
        assertThat(refusal(() -> cost(cell))).hasMessageContaining("--range high");
        assertThat(List.of("low", "mid", "high"))
                .map(end -> cost(cell, "range", end))
                .containsExactly(low, mid, high);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "30-20",
                "2027-03",
                "$10-€20",
                "10/h-80/day",
                "1-2-3",
                "10--20",
                "from",
                "half of 40",
                "20-30k",
                "?",
                "free for 10"
            })
    void whatCouldMeanSomethingElseIsRefused(String cell) {
        assertThat(refusal(() -> cost(cell, "range", "high"))).hasMessageContaining(cell);
    }

    @Test
    void theEndsOfARangeShareTheirCurrencyAndUnit() {
        assertThat(refusal(() -> experts("id,skills,cost\na,x,$5\nb,x,10-20 EUR", "range", "low"))
                        .code())
                .isEqualTo("mixed-currencies");
        assertThat(refusal(() -> experts("id,skills,cost\na,x,5/day\nb,x,10-20/h", "range", "low")))
                .hasMessageContaining("use one unit");
        assertThat(refusal(() -> cost("5", "range", "top"))).hasMessageContaining("low, mid or high");
    }

    @Test
    void wordsForNoAmountLeaveTheFieldOutAndAreCounted() {
        List<Reading> readings = new ArrayList<>();
        List<Task> tasks = new Importer(ReadOptions.NONE, Limits.DEFAULTS, readings::add)
                .tasks(file("id,skills,budget\na,x,n/a\nb,x,\"About\n$15\"\nc,x,Price on request\nd,x,-\ne,x,TBD\n"));

        assertThat(tasks).map(Task::budget).containsExactly(null, 15.0, null, null, null);
        assertThat(readings.get(0).describe())
                .contains("no budget where the cell is like \"n/a\" in row 2 (4 rows)", "is read as 15");
    }

    private static Double cost(String cell, String... options) {
        return experts("id,skills,cost\nana,java,\"" + cell + "\"\n", options)
                .get(0)
                .cost();
    }
}
