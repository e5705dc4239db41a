package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.CurrencyCodes;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of amounts or counts. Its values together decide the decimal mark. */
public final class NumberColumn {
    private final Records records;
    private final String field;
    private final Currencies currencies;
    private final @Nullable Map<String, BigDecimal> rates;
    private final @Nullable Character given;
    private final @Nullable String headerCurrency;
    private boolean sawPoint;
    private boolean sawComma;
    private boolean sawBare;
    private boolean explained;
    private @Nullable String unit;

    public NumberColumn(Records records, String field, Currencies currencies) {
        this.records = records;
        this.field = field;
        this.currencies = currencies;
        String currency = records.option("currency");
        rates = currency == null ? null : Currencies.rates(currency);
        String decimal = records.option("decimal");
        given = decimal == null
                ? null
                : switch (FileOptions.sign(decimal)) {
                    case "." -> '.';
                    case "," -> ',';
                    default ->
                        throw new BadInputException(
                                "invalid-value", "decimal must be point or comma, but is " + quote(decimal));
                };
        String header = records.header().name(records.header().column(field));
        headerCurrency = Arrays.stream(header.split("[\\s_()\\[\\]/]", -1))
                .skip(1)
                .filter(word -> word.matches("(?i)usd|eur|gbp|chf|cad|aud|inr|jpy|\\p{Sc}"))
                .map(CurrencyCodes::of)
                .findFirst()
                .orElse(null);
    }

    public void survey(Row row) {
        if (records.cell(row, field) instanceof Cell.Text cell && !cell.isEmpty()) {
            survey(cell.text());
        }
    }

    public void survey(String text) {
        WrittenNumber number = WrittenNumber.parse(text);
        if (number != null && number.isBare()) {
            sawBare = true;
        } else if (number != null) {
            boolean point = number.fits('.');
            boolean comma = number.fits(',');
            sawPoint |= point && !comma;
            sawComma |= comma && !point;
        }
    }

    /** Money, in the one currency of the import. Null if the cell is empty or refused. */
    public @Nullable Double amount(Row row) {
        return records.take(row, field, cell -> cell.isNull() ? null : money(row, cell));
    }

    public @Nullable Integer count(Row row) {
        return records.take(row, field, cell -> {
            if (cell.isNull()) {
                return null;
            }
            double value = plain(cell);
            if (value != Math.rint(value) || value > Integer.MAX_VALUE) {
                throw Records.invalid(cell, "must be a whole number of at most " + Integer.MAX_VALUE);
            }
            return (int) value;
        });
    }

    /** A number that is not money. */
    public double plain(Cell cell) {
        if (cell instanceof Cell.Numeric numeric) {
            return checked(cell, numeric.value());
        }
        WrittenNumber number = written(cell);
        if (number.currency() != null || number.unit() != null) {
            throw Records.invalid(cell, "must be a plain number");
        }
        return value(cell, number);
    }

    private double money(Row row, Cell cell) {
        if (cell instanceof Cell.Numeric numeric) {
            return converted(row, cell, checked(cell, numeric.value()), numeric.currency());
        }
        WrittenNumber number = written(cell);
        String per = number.unit();
        if (per != null && unit != null && !per.equals(unit)) {
            throw Records.invalid(
                    cell, "is a rate per " + per + ", but an earlier one is per " + unit + "; use one unit");
        }
        unit = per == null ? unit : per;
        return converted(row, cell, value(cell, number), number.currency());
    }

    private double converted(Row row, Cell cell, double value, @Nullable String written) {
        Cell stated = records.cell(row, "currency");
        String currency = written != null ? written : headerCurrency;
        // A dollar sign says less than a column that names the dollar.
        if (!stated.isNull() && (written == null || written.equals("USD"))) {
            currency = requireNonNullElse(CurrencyCodes.of(stated.text()), quote(stated.text()));
        } else if ("USD".equals(written)
                && cell.text().contains("$")
                && headerCurrency != null
                && headerCurrency.endsWith("D")) {
            currency = headerCurrency;
        }
        if (currency == null || (rates != null && rates.isEmpty())) {
            return value;
        }
        if (rates == null) {
            currencies.check(currency, cell, () -> "row " + row.number() + " of the " + records.kind());
            return value;
        }
        BigDecimal rate = rates.get(currency);
        if (rate == null) {
            throw new BadInputException(
                    "mixed-currencies",
                    quote(cell.text()) + " is in " + currency + ", for which the option currency gives no rate");
        }
        return checked(cell, BigDecimal.valueOf(value).multiply(rate).doubleValue());
    }

    private static WrittenNumber written(Cell cell) {
        WrittenNumber number = cell instanceof Cell.Text ? WrittenNumber.parse(cell.text()) : null;
        if (number == null || !(number.fits('.') || number.fits(','))) {
            throw Records.invalid(cell, "is not a number");
        }
        return number;
    }

    private double value(Cell cell, WrittenNumber number) {
        return checked(cell, number.value(number.isBare() ? '.' : mark(cell, number)));
    }

    private char mark(Cell cell, WrittenNumber number) {
        if (given != null) {
            if (!number.fits(given)) {
                throw Records.invalid(cell, "is not a number with a decimal " + (given == '.' ? "point" : "comma"));
            }
            return given;
        }
        boolean point = number.fits('.');
        if (point && number.fits(',')) {
            point = settle(cell, number);
        }
        if (!point) {
            explainOnce("decimal comma");
        }
        return point ? '.' : ',';
    }

    /** Whether a value such as 1,250 or 1.250 has a decimal point. */
    private boolean settle(Cell cell, WrittenNumber number) {
        if (sawPoint != sawComma) {
            return sawPoint;
        }
        // No program writes 1.250 beside 900 and means a fraction, but one does write 9.048.
        boolean likeThousands =
                number.currency() != null || (sawBare && number.digits().endsWith("0"));
        if (!sawComma && number.digits().contains(".") && records.table().favoursDecimalPoint() && !likeThousands) {
            explainOnce(quote(cell.text()) + " has a decimal point; if not, say --decimal comma");
            return true;
        }
        throw new BadInputException(
                "ambiguous-number",
                quote(cell.text()) + " could mean " + Amounts.text(number.value('.')) + " or "
                        + Amounts.text(number.value(',')) + "; say which with " + FileOptions.advice("decimal", "point")
                        + " for the first, or comma for the second");
    }

    private void explainOnce(String way) {
        if (!explained) {
            explained = true;
            records.explain(field, way);
        }
    }

    private static double checked(Cell cell, double value) {
        if (value < 0) {
            throw Records.invalid(cell, "must not be negative");
        }
        return value <= 1e15 ? value + 0.0 : Amounts.checked(quote(cell.text()), value);
    }
}
