package dev.muster.formats.fields;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Schema;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** All the fields of one kind of thing, in the order in which they are written. */
public final class FieldSet<T, B> {
    private final Function<FieldValues<T, B>, B> start;
    private final Function<B, T> finish;
    private final List<Field<T, B, ?>> fields;
    /** The same, for the loops that run once for every task of a batch. */
    private final Field<T, B, ?>[] inOrder;

    private final List<String> names;

    /** @param start makes a builder from the {@link Field#isInitial initial} fields */
    @SuppressWarnings("unchecked")
    FieldSet(Function<FieldValues<T, B>, B> start, Function<B, T> finish, List<Field<T, B, ?>> fields) {
        this.start = start;
        this.finish = finish;
        this.fields = List.copyOf(fields);
        inOrder = (Field<T, B, ?>[]) fields.toArray(Field<?, ?, ?>[]::new);
        names = fields.stream().map(Field::name).toList();
    }

    public List<Field<T, B, ?>> fields() {
        return fields;
    }

    public List<String> names() {
        return names;
    }

    public List<Schema.Column> columns() {
        return fields.stream().map(Field::column).toList();
    }

    public FieldValues<T, B> noValues() {
        return new FieldValues<>(this, inOrder.length);
    }

    /** Reads the object that the parser stands on. An unknown field is refused, and one that is null is left out. */
    public FieldValues<T, B> read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        FieldValues<T, B> values = noValues();
        for (String name; (name = Values.nextField(parser, names)) != null; ) {
            readField(parser, name, values, limits);
        }
        return values;
    }

    /** Reads the value that the parser stands on, or refuses its name. */
    public void readField(JsonParser parser, String name, FieldValues<T, B> values, Limits limits) throws IOException {
        int at = position(name);
        if (at < 0) {
            throw Values.unknown(parser, names);
        }
        values.put(at, inOrder[at].type().read(parser, limits));
    }

    public void write(JsonGenerator generator, T owner) throws IOException {
        generator.writeStartObject();
        writeFields(generator, owner);
        generator.writeEndObject();
    }

    /** Writes into an open object. */
    public void writeFields(JsonGenerator generator, T owner) throws IOException {
        for (Field<T, B, ?> field : inOrder) {
            field.write(generator, owner);
        }
    }

    /** Refuses values that make no sense together. */
    public T build(FieldValues<T, B> values) {
        B builder = start.apply(values);
        for (int at = 0; at < inOrder.length; at++) {
            set(builder, inOrder[at], at, values);
        }
        return finish.apply(builder);
    }

    int position(Field<T, B, ?> field) {
        int at = 0;
        while (!inOrder[at].equals(field)) {
            at++;
        }
        return at;
    }

    /** A scan beats a map here, as the fields that nearly everything has come first. */
    private int position(String name) {
        for (int at = 0; at < inOrder.length; at++) {
            if (inOrder[at].name().equals(name)) {
                return at;
            }
        }
        return -1;
    }

    private <V> void set(B builder, Field<T, B, V> field, int position, FieldValues<T, B> values) {
        V value = values.at(position);
        if (value != null) {
            field.set(builder, value);
        }
    }
}
