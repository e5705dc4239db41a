package dev.muster.formats.types;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.DateRange;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.DateColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Row;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Absences: a list of {@code from} and {@code to} in JSON, and in a cell that or a list of days and runs of days. */
public final class AwayType implements ValueType<List<DateRange>> {
    public static final AwayType AWAY = new AwayType();

    private static final List<String> ENDS = List.of("from", "to");

    private AwayType() {}

    @Override
    public List<DateRange> read(JsonParser parser, Limits limits) throws IOException {
        return Values.list(parser, element -> range(element, limits));
    }

    private static DateRange range(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        LocalDate from = null;
        LocalDate to = null;
        for (String name; (name = Values.nextField(parser, ENDS)) != null; ) {
            switch (name) {
                case "from" -> from = DateType.DATE.read(parser, limits);
                case "to" -> to = DateType.DATE.read(parser, limits);
                default -> throw Values.unknown(parser, ENDS);
            }
        }
        LocalDate first = Values.required(parser, "from", from);
        LocalDate last = Values.required(parser, "to", to);
        return Values.made(parser, () -> new DateRange(first, last));
    }

    @Override
    public void write(JsonGenerator generator, List<DateRange> away) throws IOException {
        generator.writeStartArray();
        for (DateRange range : away) {
            generator.writeStartObject();
            generator.writeStringField("from", range.from().toString());
            generator.writeStringField("to", range.to().toString());
            generator.writeEndObject();
        }
        generator.writeEndArray();
    }

    @Override
    public boolean isEmpty(List<DateRange> away) {
        return away.isEmpty();
    }

    @Override
    public boolean isNested() {
        return true;
    }

    /** The rows of one id add up, so a file may have a row for each absence. */
    @Override
    public ColumnReader<List<DateRange>> column(String field, FileContext file) {
        Records records = file.records();
        DateColumn dates = new DateColumn(records, field);
        return new ColumnReader<>() {
            @Override
            public void survey(Row row) {
                dates.survey(row);
            }

            @Override
            public @Nullable List<DateRange> read(SkillRow entry, @Nullable List<DateRange> earlier) {
                List<DateRange> more = records.cell(entry.row(), field).text().startsWith("[")
                        ? records.take(entry.row(), field, cell -> fromJson(cell.text(), records.limits()))
                        : dates.absences(entry.row());
                if (more == null) {
                    return earlier;
                }
                List<DateRange> all = earlier == null ? new ArrayList<>() : earlier;
                all.addAll(more);
                return all;
            }
        };
    }

    private List<DateRange> fromJson(String text, Limits limits) {
        return Json.read(text.getBytes(UTF_8), limits, parser -> read(parser, limits));
    }

    @Override
    public FlagSyntax<List<DateRange>> flagSyntax() {
        return FlagSyntax.converted((flag, text) -> fromJson(text, Limits.DEFAULTS));
    }
}
