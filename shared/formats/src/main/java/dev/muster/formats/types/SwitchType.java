package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.Records;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Cell;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Yes or no, where no says nothing. Its flag takes no argument. */
public final class SwitchType implements ValueType<Boolean> {
    public static final SwitchType SWITCH = new SwitchType();

    private SwitchType() {}

    @Override
    public Boolean read(JsonParser parser, Limits limits) throws IOException {
        return Values.bool(parser);
    }

    @Override
    public void write(JsonGenerator generator, Boolean value) throws IOException {
        generator.writeBoolean(value);
    }

    @Override
    public boolean isEmpty(Boolean value) {
        return !value;
    }

    @Override
    public ColumnReader<Boolean> column(String field, FileContext file) {
        Records records = file.records();
        return (entry, earlier) ->
                records.agreed(entry, field, earlier, records.take(entry.row(), field, SwitchType::truth));
    }

    @Override
    public FlagSyntax<Boolean> flagSyntax() {
        return FlagSyntax.single(Boolean.class, (flag, given) -> given);
    }

    private static @Nullable Boolean truth(Cell cell) {
        if (cell.isNull()) {
            return null;
        }
        return switch (cell.text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "x", "1" -> true;
            case "false", "no", "n", "-", "0" -> false;
            default -> throw Records.invalid(cell, "must be yes or no");
        };
    }
}
