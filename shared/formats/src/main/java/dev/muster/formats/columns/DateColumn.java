package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.DateRange;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.table.SheetCells;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A column of dates or of absences. Its values together decide whether the day or the month comes first. */
public final class DateColumn {
    private final Records records;
    private final String field;
    private final @Nullable String given;
    private boolean sawDayFirst;
    private boolean sawMonthFirst;
    private boolean explained;

    public DateColumn(Records records, String field) {
        this.records = records;
        this.field = field;
        given = records.option("dates");
        if (given != null && !given.equals("dmy") && !given.equals("mdy")) {
            throw new BadInputException("invalid-value", "dates must be dmy or mdy, but is " + quote(given));
        }
    }

    /** A date that stands alone, as after a flag, and so must have only one reading. */
    public static LocalDate alone(String name, String text) {
        WrittenDate date = WrittenDate.parse(text);
        LocalDate day = date == null || date.couldSwap() ? null : either(date);
        if (day == null) {
            throw new BadInputException(
                    "invalid-value", name + " must be a date such as 2027-03-01, but is " + quote(text));
        }
        return day;
    }

    public void survey(Row row) {
        List<WrittenDate.Span> spans =
                WrittenDate.spans(records.cell(row, field).text());
        for (WrittenDate.Span span : spans == null ? List.<WrittenDate.Span>of() : spans) {
            for (WrittenDate date : List.of(span.from(), span.to())) {
                sawDayFirst |= date.dayFirst() != null && date.monthFirst() == null;
                sawMonthFirst |= date.monthFirst() != null && date.dayFirst() == null;
            }
        }
    }

    /** Null if the cell is empty or refused. */
    public @Nullable LocalDate day(Row row) {
        return take(row, cell -> {
            WrittenDate date = WrittenDate.parse(cell.text());
            if (date == null) {
                throw Records.invalid(cell, "is not a date such as 2027-03-01 or 1 March 2027");
            }
            return settled(cell, date);
        });
    }

    /** Null if the cell is empty or refused. */
    public @Nullable List<DateRange> absences(Row row) {
        return take(row, cell -> {
            List<WrittenDate.Span> spans = WrittenDate.spans(cell.text());
            if (spans == null) {
                throw Records.invalid(cell, "is not a list of days such as 2027-02-01..2027-02-05; 2027-03-08");
            }
            return spans.stream()
                    .map(span -> new DateRange(settled(cell, span.from()), settled(cell, span.to())))
                    .toList();
        });
    }

    private <T> @Nullable T take(Row row, Function<Cell, T> reader) {
        Cell cell = records.cell(row, field);
        if (cell.isNull() || cell.text().matches("(?i)[-–—]|n/a|none")) {
            return null;
        }
        if (!SheetCells.isDate(cell)) {
            return records.take(row, field, reader);
        }
        // Every other column refuses a spreadsheet's date, whose text is the ISO date.
        try {
            return reader.apply(cell);
        } catch (BadInputException refusal) {
            records.problem(row, records.header().column(field), refusal);
            return null;
        }
    }

    private LocalDate settled(Cell cell, WrittenDate date) {
        LocalDate any = either(date);
        if (any == null) {
            throw Records.invalid(cell, "names a day that does not exist");
        }
        if (any.equals(date.dayFirst()) && any.equals(date.monthFirst())) {
            return any;
        }
        if (given == null && sawDayFirst == sawMonthFirst) {
            if (!date.couldSwap()) {
                return any;
            }
            throw Settleable.by(
                    new BadInputException(
                            "ambiguous-date",
                            quote(cell.text()) + " could mean " + date.dayFirst() + " or " + date.monthFirst()
                                    + "; say which with " + FileOptions.advice("dates", "dmy")
                                    + " for the first, or mdy for the second"),
                    "dates",
                    "dmy");
        }
        boolean dayFirst = given == null ? sawDayFirst : given.equals("dmy");
        String order = dayFirst ? "day before month" : "month before day";
        LocalDate day = dayFirst ? date.dayFirst() : date.monthFirst();
        if (day == null) {
            throw Records.invalid(cell, "is not a date with the " + order);
        }
        if (!explained) {
            explained = true;
            records.explain(field, order);
        }
        return day;
    }

    private static @Nullable LocalDate either(WrittenDate date) {
        return date.dayFirst() == null ? date.monthFirst() : date.dayFirst();
    }
}
