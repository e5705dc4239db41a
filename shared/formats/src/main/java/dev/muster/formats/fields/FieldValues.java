package dev.muster.formats.fields;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields that have been read so far of one task or expert, which may come in any order. */
public final class FieldValues<T, B> {
    private final FieldSet<T, B> fields;
    private final @Nullable Object[] values;

    FieldValues(FieldSet<T, B> fields, int count) {
        this.fields = fields;
        values = new Object[count];
    }

    /** Null if the field was not given. */
    public <V> @Nullable V get(Field<T, B, V> field) {
        return at(fields.position(field));
    }

    public boolean hasAny(List<Field<T, B, ?>> some) {
        return some.stream().anyMatch(field -> get(field) != null);
    }

    public <V> void set(Field<T, B, V> field, V value) {
        put(fields.position(field), value);
    }

    /** The caller holds the field at this position, and so knows its type. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    <V> @Nullable V at(int position) {
        return (V) values[position];
    }

    void put(int position, @Nullable Object value) {
        values[position] = value;
    }
}
