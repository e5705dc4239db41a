package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.DateColumn;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;

/** A day: ISO in a request's JSON, and in any usual spelling in a file or after a flag. */
public final class DateType implements ValueType<LocalDate> {
    public static final DateType DATE = new DateType();

    private DateType() {}

    @Override
    public LocalDate read(JsonParser parser, Limits limits) throws IOException {
        try {
            if (parser.hasToken(JsonToken.VALUE_STRING) && parser.getTextLength() == "2027-03-01".length()) {
                return LocalDate.parse(parser.getText());
            }
        } catch (DateTimeParseException notADate) {
            // Refused below, as any other value is.
        }
        throw Values.wrong(parser, "a date such as 2027-03-01");
    }

    @Override
    public void write(JsonGenerator generator, LocalDate value) throws IOException {
        generator.writeString(value.toString());
    }

    @Override
    public ColumnReader<LocalDate> column(String field, FileContext file) {
        DateColumn dates = new DateColumn(file.records(), field);
        return file.single(field, dates::survey, dates::day);
    }

    @Override
    public FlagSyntax<LocalDate> flagSyntax() {
        return FlagSyntax.converted(DateColumn::alone);
    }
}
