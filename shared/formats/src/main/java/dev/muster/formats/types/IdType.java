package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.json.Values;
import java.io.IOException;

/** The id of a task or an expert. */
public final class IdType implements ValueType<String> {
    public static final IdType ID = new IdType();

    private IdType() {}

    @Override
    public String read(JsonParser parser, Limits limits) throws IOException {
        return Values.id(parser, limits);
    }

    @Override
    public void write(JsonGenerator generator, String value) throws IOException {
        generator.writeString(value);
    }

    @Override
    public ColumnReader<String> column(String field, FileContext file) {
        return (entry, earlier) ->
                file.records().agreed(entry, field, earlier, file.records().id(entry.row(), field));
    }

    @Override
    public FlagSyntax<String> flagSyntax() {
        return FlagSyntax.single(String.class, (flag, id) -> id.strip());
    }
}
