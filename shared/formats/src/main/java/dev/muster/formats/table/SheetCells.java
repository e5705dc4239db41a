package dev.muster.formats.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Turns a sheet's cells into what their owner sees in them. */
public final class SheetCells {
    private static final MathContext SHOWN_DIGITS = new MathContext(15);
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final Pattern CURRENCY =
            Pattern.compile("\\[\\$([^\\]-]{1,5})[\\]-]|\" ?([^\"]{1,5}?) ?\"|(?<!\\[)(\\p{Sc})");
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+\\]|[\\\\_*].");
    private static final Pattern DATE = Pattern.compile("[dmyh]", Pattern.CASE_INSENSITIVE);
    private static final int LONGEST_FORMAT = 255;
    private static final String IS_A_DATE =
            "is stored as a date or time; format the cell as text or a number and type it again";

    /** What a number format says: a date, a currency, or leading zeros up to a width. */
    private record Look(boolean date, @Nullable String currency, int width) {}

    private final Map<String, Look> looks = new HashMap<>();

    private final boolean calculated;
    private final LocalDate dayZero;

    /** If every formula of the workbook has been {@code calculated}, one with no value gave empty text. */
    SheetCells(boolean calculated, boolean datesFrom1904) {
        dayZero = datesFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        this.calculated = calculated;
    }

    /** Whether the cell is a spreadsheet's date, which only a column of dates can use. Its text is then the ISO date. */
    public static boolean isDate(Cell cell) {
        return cell instanceof Cell.Unusable unusable && unusable.why().equals(IS_A_DATE);
    }

    Row row(org.dhatim.fastexcel.reader.Row row) {
        List<Cell> cells = new ArrayList<>(row.getCellCount());
        for (var cell : row) {
            cells.add(cell == null ? Cell.Text.EMPTY : cell(cell));
        }
        return new Row(row.getRowNum(), row.getRowNum(), cells);
    }

    private Cell cell(org.dhatim.fastexcel.reader.Cell cell) {
        Object value = cell.getValue();
        if (cell.getType() == CellType.ERROR) {
            return new Cell.Unusable(Objects.toString(cell.getRawValue(), "#ERROR"), "is a spreadsheet's error");
        }
        if (value instanceof BigDecimal number) {
            return number(
                    number, looks.computeIfAbsent(Objects.toString(cell.getDataFormatString(), ""), SheetCells::look));
        }
        if (value == null) {
            return cell.getFormula() == null || calculated
                    ? Cell.Text.EMPTY
                    : new Cell.Unusable(
                            "=" + cell.getFormula(),
                            "is a formula with no saved result; open the workbook and save it again");
        }
        String text = value.toString();
        return Cell.of(
                text.contains("_x")
                        ? ESCAPE.matcher(text)
                                .replaceAll(escape -> Matcher.quoteReplacement(
                                        Character.toString(Integer.parseInt(escape.group(1), 16))))
                        : text);
    }

    private Cell number(BigDecimal number, Look look) {
        double value = number.doubleValue();
        if (look.date()) {
            // Below 1 is a time of day alone.
            boolean inRange = value >= 1 && value < 3e6;
            String day = inRange ? dayZero.plusDays((long) value).toString() : number.toString();
            return new Cell.Unusable(day, IS_A_DATE);
        }
        if (Math.abs((long) number.scale()) > 400) {
            return new Cell.Numeric(number.toString(), value, null);
        }
        String text = (number.scale() > 0 ? number.round(SHOWN_DIGITS).stripTrailingZeros() : number).toPlainString();
        boolean padded = look.width() > text.length() && value >= 0 && value == Math.rint(value);
        return new Cell.Numeric(
                padded ? "0".repeat(look.width() - text.length()) + text : text, value, look.currency());
    }

    private static Look look(String format) {
        if (format.length() > LONGEST_FORMAT) {
            return new Look(false, null, 0);
        }
        String currency = null;
        for (var found = CURRENCY.matcher(format); currency == null && found.find(); ) {
            currency = CurrencyCodes.of(
                    requireNonNullElse(found.group(1), requireNonNullElse(found.group(2), found.group())));
        }
        boolean date = DATE.matcher(LITERALS.matcher(format).replaceAll("")).find() && !format.contains("#");
        return new Look(date, currency, format.matches("0+") ? format.length() : 0);
    }
}
