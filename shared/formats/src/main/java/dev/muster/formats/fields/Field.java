package dev.muster.formats.fields;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.muster.formats.table.Schema;
import dev.muster.formats.types.ValueType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of one field: its name and type, how to get and set it, its column in a file and its flag. Immutable.
 *
 * @param <T> what has the field
 * @param <B> the builder of that
 */
public final class Field<T, B, V> {
    private final SerializedString name;
    private final ValueType<V> type;
    private final Function<T, @Nullable V> getter;
    private final @Nullable BiConsumer<B, V> setter;
    private final Schema.Column column;
    private final @Nullable Flag<V> flag;

    private Field(
            ValueType<V> type,
            Function<T, @Nullable V> getter,
            @Nullable BiConsumer<B, V> setter,
            Schema.Column column,
            @Nullable Flag<V> flag) {
        this.name = new SerializedString(column.name());
        this.type = type;
        this.getter = getter;
        this.setter = setter;
        this.column = column.withNested(type.isNested());
        this.flag = flag;
    }

    /**
     * A field that is left out of the JSON while it is null or empty, so that adding one changes no earlier bytes. It
     * starts with no flag, and with a column that counts {@link Schema.Use#ON_REQUEST on request}.
     */
    static <T, B, V> Field<T, B, V> of(
            String name, ValueType<V> type, Function<T, @Nullable V> getter, BiConsumer<B, V> setter) {
        return new Field<>(type, getter, setter, onRequest(name), null);
    }

    /** A field that the builder starts from. It is always written. */
    static <T, B, V> Field<T, B, V> initial(String name, ValueType<V> type, Function<T, @Nullable V> getter) {
        return new Field<>(type, getter, null, onRequest(name), null);
    }

    /** The headers are as {@link Schema.Column#of} takes them. */
    Field<T, B, V> withColumn(Schema.Use use, String headers) {
        return new Field<>(type, getter, setter, Schema.Column.of(name(), use, headers), flag);
    }

    /** With a flag whose value replaces a task's own. */
    Field<T, B, V> withFlag(String flagName, String label, String description) {
        return withFlag(flagName, label, description, (own, given) -> given);
    }

    Field<T, B, V> withFlag(String flagName, String label, String description, BinaryOperator<V> merge) {
        return new Field<>(
                type, getter, setter, column, new Flag<>(flagName, label, description, type.flagSyntax(), merge));
    }

    public String name() {
        return name.getValue();
    }

    public Schema.Column column() {
        return column;
    }

    public @Nullable Flag<V> flag() {
        return flag;
    }

    public boolean isInitial() {
        return setter == null;
    }

    /** Checks the flag's parsed arguments, and gives what merges them into the builder of a copy of its first argument. */
    public BiConsumer<T, B> amendment(Object parsed) {
        Flag<V> declared = requireNonNull(flag);
        V given = declared.value(parsed);
        return (original, copy) -> {
            V own = getter.apply(original);
            set(copy, own == null ? given : declared.merge().apply(own, given));
        };
    }

    ValueType<V> type() {
        return type;
    }

    void set(B builder, V value) {
        if (setter != null) {
            setter.accept(builder, value);
        }
    }

    void write(JsonGenerator generator, T owner) throws IOException {
        V value = getter.apply(owner);
        if (value != null && (isInitial() || !isEmpty(value))) {
            generator.writeFieldName(name);
            type.write(generator, value);
        }
    }

    /** Most fields of most tasks are one of two constants, which spares a call that cannot be inlined. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isEmpty(V value) {
        return value == List.of() || value == Map.of() || type.isEmpty(value);
    }

    private static Schema.Column onRequest(String name) {
        return Schema.Column.of(name, Schema.Use.ON_REQUEST, Schema.key(name));
    }
}
