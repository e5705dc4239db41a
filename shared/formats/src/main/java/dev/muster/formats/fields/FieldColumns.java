package dev.muster.formats.fields;

import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.table.Row;
import dev.muster.formats.types.FileContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The columns of one file that hold declared fields. The caller reads the initial ones, which decide the layout. */
public final class FieldColumns<T, B> {
    private final List<Bound<?>> columns = new ArrayList<>();

    private record Bound<V>(int position, ColumnReader<V> reader) {
        void read(SkillRow entry, FieldValues<?, ?> values) {
            V earlier = values.at(position);
            values.put(position, reader.read(entry, earlier));
        }
    }

    public FieldColumns(FieldSet<T, B> fields, FileContext file) {
        // Numbers come last among the problems of a row. Clients see that order, as the first gives a refusal its code.
        List<Field<T, B, ?>> inTurn = new ArrayList<>(fields.fields());
        inTurn.sort(Comparator.comparing(field -> field.type().isNumber()));
        for (Field<T, B, ?> field : inTurn) {
            if (!field.isInitial()) {
                // Made even without a column, as making it checks the options for its type.
                ColumnReader<?> reader = field.type().column(field.name(), file);
                if (file.records().header().has(field.name())) {
                    columns.add(new Bound<>(fields.position(field), reader));
                }
            }
        }
    }

    public void survey(Row row) {
        for (Bound<?> column : columns) {
            column.reader().survey(row);
        }
    }

    public void endSurvey() {
        columns.forEach(column -> column.reader().endSurvey());
    }

    /** Adds what the row says to what the earlier rows of its id have said. */
    public void read(SkillRow entry, FieldValues<T, B> values) {
        for (Bound<?> column : columns) {
            column.read(entry, values);
        }
    }
}
