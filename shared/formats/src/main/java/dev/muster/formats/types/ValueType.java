package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import java.io.IOException;

/**
 * How one kind of value is written in JSON, in a file's cells and after a flag. A new kind extends {@link ShortForm},
 * unless its column must see every cell before it can read one.
 */
public interface ValueType<V> {
    /** Reads the value that the parser stands on. */
    V read(JsonParser parser, Limits limits) throws IOException;

    /** Equal values give equal bytes, which idempotency fingerprints depend on. */
    void write(JsonGenerator generator, V value) throws IOException;

    /** Whether the value says nothing, and so is left out. */
    default boolean isEmpty(V value) {
        return false;
    }

    default boolean isNumber() {
        return false;
    }

    /** Whether a list or an object in a JSON file should reach the column whole, as JSON text. */
    default boolean isNested() {
        return false;
    }

    ColumnReader<V> column(String field, FileContext file);

    FlagSyntax<V> flagSyntax();
}
