package dev.muster.formats.fields;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.HeadedTable;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Source;
import dev.muster.formats.types.FileContext;
import dev.muster.formats.types.IdType;
import dev.muster.formats.types.ShortForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What a field gets from nothing but its declaration and a short form, shown on a made-up one. */
class NewFieldTest {
    private static final Field<Trip, Trip, String> ID =
            Field.<Trip, Trip, String>initial("id", IdType.ID, trip -> trip.id).withColumn(Schema.Use.REQUIRED, "id");
    private static final Field<Trip, Trip, List<Stop>> STOPS = Field.<Trip, Trip, List<Stop>>of(
                    "stops", new Stops(), trip -> trip.stops, (trip, stops) -> trip.stops = stops)
            .withFlag("--stop", "'N x TOWN'", "", Flag::both);
    private static final FieldSet<Trip, Trip> TRIPS =
            new FieldSet<>(values -> new Trip(values.get(ID)), Function.identity(), List.of(ID, STOPS));

    private final List<String> notes = new ArrayList<>();

    record Stop(String town, int nights) {}

    private static final class Trip {
        private final String id;
        private List<Stop> stops = List.of();

        Trip(String id) {
            this.id = id;
        }
    }

    private static final class Stops extends ShortForm<List<Stop>> {
        @Override
        public List<Stop> read(JsonParser parser, Limits limits) throws IOException {
            return Values.list(parser, at -> Binding.read(at, Stop.class));
        }

        @Override
        public void write(JsonGenerator generator, List<Stop> stops) throws IOException {
            generator.writeStartArray();
            for (Stop stop : stops) {
                Binding.write(generator, stop);
            }
            generator.writeEndArray();
        }

        @Override
        public boolean isEmpty(List<Stop> stops) {
            return stops.isEmpty();
        }

        @Override
        protected List<Stop> parse(String text, Limits limits) {
            if (!text.matches("\\d x \\w+")) {
                throw new BadInputException("invalid-value", quote(text) + " is no stop");
            }
            return List.of(new Stop(text.substring(4), text.charAt(0) - '0'));
        }

        @Override
        protected List<Stop> combine(List<Stop> earlier, List<Stop> later) {
            return Flag.both(earlier, later);
        }
    }

    @Test
    void itIsWrittenOnlyWhenItIsSet() {
        for (String json : List.of("{\"id\":\"t\"}", "{\"id\":\"t\",\"stops\":[{\"town\":\"faro\",\"nights\":2}]}")) {
            Trip trip = Json.readOwn(json.getBytes(UTF_8), parser -> TRIPS.build(TRIPS.read(parser, Limits.DEFAULTS)));
            assertThat(Json.text(out -> TRIPS.write(out, trip))).isEqualTo(json);
        }
    }

    @Test
    void itsColumnIsOnlySuggestedUntilAnOptionNamesIt() {
        String csv = "id,Stops\nt,2 x faro\nt,\nt,1 x beja\n";
        assertThat(stops(csv, Map.of())).isEmpty();
        assertThat(notes).singleElement().asString().contains("--column stops=\"Stops\"");
        notes.clear();
        assertThat(stops(csv, Map.of("column.stops", "Stops")))
                .containsExactly(new Stop("faro", 2), new Stop("beja", 1));
        assertThat(stops(csv, Map.of("column.stops", ""))).isEmpty();
        assertThat(stops("id,stosp\nt,2 x faro\n", Map.of())).isEmpty();
        assertThat(notes).isEmpty();
    }

    @Test
    void aJsonFileNeedsNoOptionAndTakesEitherForm() {
        String lines =
                "{\"id\":\"t\",\"stops\":[{\"town\":\"faro\",\"nights\":2}]}\n{\"id\":\"t\",\"stops\":\"1 x beja\"}";
        assertThat(stops(lines, Map.of())).containsExactly(new Stop("faro", 2), new Stop("beja", 1));
    }

    @Test
    void itsFlagRepeatsAndAddsToTheOwnValue() {
        Trip own = new Trip("t");
        own.stops = List.of(new Stop("faro", 2));
        Trip copy = new Trip("t");
        STOPS.amendment(List.of("1 x beja", "[{\"town\":\"tomar\",\"nights\":3}]"))
                .accept(own, copy);
        assertThat(copy.stops).containsExactly(new Stop("faro", 2), new Stop("beja", 1), new Stop("tomar", 3));
    }

    @Test
    void aRefusalNamesTheCellOrTheFlag() {
        assertThatThrownBy(() -> stops("id,route\nt,soon\n", Map.of("column.stops", "route")))
                .hasMessage("f, row 2, column \"route\": \"soon\" is no stop");
        assertThatThrownBy(() -> STOPS.amendment(List.of("soon"))).hasMessage("--stop: \"soon\" is no stop");
    }

    /** The stops of a file whose rows are all of one trip. */
    private List<Stop> stops(String file, Map<String, String> options) {
        FieldValues<Trip, Trip> values = TRIPS.noValues();
        Reading reading = Records.read(
                Source.of("f", file.getBytes(UTF_8)),
                List.of(new Schema("trips", List.of(), TRIPS.columns())),
                new FileOptions("trips", options),
                Limits.DEFAULTS,
                HeadedTable::best,
                records -> {
                    var columns = new FieldColumns<>(TRIPS, new FileContext(records, Pool.of(), new Currencies()));
                    records.each(row -> columns.read(new SkillRow(row, "t", List.of()), values));
                    return 1;
                });
        notes.addAll(reading.notes());
        return TRIPS.build(values).stops;
    }
}
