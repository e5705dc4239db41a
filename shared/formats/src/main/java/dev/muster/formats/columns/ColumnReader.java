package dev.muster.formats.columns;

import dev.muster.formats.table.Row;
import org.jspecify.annotations.Nullable;

/** Reads one field from the rows of a file, after a first pass in which it sees how the column is written. */
public interface ColumnReader<V> {
    default void survey(Row row) {}

    default void endSurvey() {}

    /**
     * The field's value so far. A cell that is refused becomes a problem of the file, and adds nothing.
     *
     * @param earlier what the earlier rows of the same id gave, which may be changed and returned
     */
    @Nullable
    V read(SkillRow entry, @Nullable V earlier);
}
