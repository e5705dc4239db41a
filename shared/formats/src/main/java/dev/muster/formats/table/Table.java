package dev.muster.formats.table;

import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Rows of cells in some format, which can be read any number of times. */
public interface Table {
    /** As many as a spreadsheet has. */
    int MOST_COLUMNS = 16_384;

    /** The format in words. */
    String format();

    /** What the option {@code sheet} calls it. */
    default String name() {
        return "";
    }

    /** Passes on each row until the visitor returns false. Damage ends it with a {@link FileDamage}. */
    void scan(Predicate<Row> visitor) throws IOException;

    /** Whether a cell's column follows from counting delimiters, so that one too many shifts the rest. */
    default boolean isDelimited() {
        return false;
    }

    /** Whether programs that write this format use a decimal point wherever in the world they run. */
    default boolean favoursDecimalPoint() {
        return false;
    }

    /** Another way to find the row, where its number may not be enough. */
    default @Nullable String hint(Row row) {
        return null;
    }
}
