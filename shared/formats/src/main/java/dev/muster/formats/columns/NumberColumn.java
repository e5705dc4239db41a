package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.CurrencyCodes;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A column of amounts or counts. Its values together decide the decimal mark. */
public final class NumberColumn {
    /** Which amount a range stands for. */
    private enum End {
        LOW,
        MID,
        HIGH
    }

    private final Records records;
    private final String field;
    private final Currencies currencies;
    private final @Nullable Map<String, BigDecimal> rates;
    private final @Nullable Character given;
    private final @Nullable String headerCurrency;
    private final @Nullable End end;
    private boolean sawPoint;
    private boolean sawComma;
    private boolean sawBare;
    private final Set<String> explained = new HashSet<>();
    private int withoutAmount;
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
        String range = records.option("range");
        end = range == null
                ? null
                : switch (range) {
                    case "low" -> End.LOW;
                    case "mid" -> End.MID;
                    case "high" -> End.HIGH;
                    default ->
                        throw new BadInputException(
                                "invalid-value", "range must be low, mid or high, but is " + quote(range));
                };
        String header = records.header().name(records.header().column(field));
        headerCurrency = Arrays.stream(header.split("[\\s_()\\[\\]/]", -1))
                .skip(1)
                .filter(word -> word.matches("(?i)usd|eur|gbp|chf|cad|aud|inr|jpy|\\p{Sc}"))
                .map(CurrencyCodes::of)
                .findFirst()
                .orElse(null);
    }

    /** Whether the cell holds an amount or a range of amounts, in any form that a column can read. */
    public static boolean looksLikeAmount(Cell cell) {
        return cell instanceof Cell.Numeric
                || (cell instanceof Cell.Text && !cell.isEmpty() && WrittenAmount.parse(cell.text()) != null);
    }

    public void survey(Row row) {
        if (records.cell(row, field) instanceof Cell.Text cell && !cell.isNull()) {
            withoutAmount += WrittenAmount.meansNone(cell.text()) ? 1 : 0;
            survey(cell.text());
        }
    }

    public void survey(String text) {
        WrittenAmount amount = WrittenAmount.parse(text);
        if (amount != null) {
            amount.ends().forEach(this::survey);
        }
    }

    private void survey(WrittenNumber number) {
        if (number.isBare()) {
            sawBare = true;
        } else {
            boolean point = number.fits('.');
            boolean comma = number.fits(',');
            sawPoint |= point && !comma;
            sawComma |= comma && !point;
        }
    }

    /** Money, in the one currency of the import. Null if the cell is empty, says that there is none, or is refused. */
    public @Nullable Double amount(Row row) {
        return records.take(row, field, cell -> cell.isNull() || isWithoutAmount(row, cell) ? null : money(row, cell));
    }

    /** A number that is not money. Null if the cell is empty or refused. */
    public @Nullable Double number(Row row) {
        return records.take(row, field, cell -> cell.isNull() ? null : plain(cell));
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
    double plain(Cell cell) {
        if (cell instanceof Cell.Numeric numeric) {
            return checked(cell, numeric.value());
        }
        WrittenNumber number = written(cell);
        if (number.currency() != null || number.unit() != null) {
            throw Records.invalid(cell, "must be a plain number");
        }
        return value(cell, number);
    }

    private boolean isWithoutAmount(Row row, Cell cell) {
        if (!(cell instanceof Cell.Text) || !WrittenAmount.meansNone(cell.text())) {
            return false;
        }
        if (explained.add("none")) {
            records.note("no " + field + " where the cell is like " + quote(cell.text()) + " in row " + row.number()
                    + (withoutAmount > 1 ? " (" + withoutAmount + " rows)" : ""));
        }
        return true;
    }

    private double money(Row row, Cell cell) {
        if (cell instanceof Cell.Numeric numeric) {
            return converted(row, cell, checked(cell, numeric.value()), numeric.currency());
        }
        WrittenAmount amount = cell instanceof Cell.Text ? WrittenAmount.parse(cell.text()) : null;
        if (amount == null) {
            throw Records.invalid(cell, "is not a number");
        }
        WrittenNumber number = fitting(cell, amount.ends().get(0));
        String per = number.unit();
        if (per != null && unit != null && !per.equals(unit)) {
            throw Records.invalid(
                    cell, "is a rate per " + per + ", but an earlier one is per " + unit + "; use one unit");
        }
        unit = per == null ? unit : per;
        double value = value(cell, number);
        if (amount.ends().size() > 1) {
            value = chosen(cell, value, value(cell, fitting(cell, amount.ends().get(1))));
        } else if (amount.hedged()) {
            explainOnce("hedged", quote(cell.text()) + " is read as " + Amounts.text(value));
        }
        return converted(row, cell, value, number.currency());
    }

    private double chosen(Cell cell, double low, double high) {
        if (low > high) {
            throw Records.invalid(cell, "is not a number, nor a range from low to high");
        }
        if (end == null) {
            throw Settleable.by(
                    new BadInputException(
                            "ambiguous-number",
                            quote(cell.text()) + " is a range; say which amount counts with "
                                    + FileOptions.advice("range", "high") + ", low or mid"),
                    "range",
                    "high");
        }
        explainOnce(
                "range",
                end == End.MID
                        ? "the middle of each range"
                        : "the " + end.name().toLowerCase(Locale.ROOT) + " end of each range");
        return switch (end) {
            case LOW -> low;
            case MID -> Amounts.clean((low + high) / 2, high);
            case HIGH -> high;
        };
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
        return fitting(cell, cell instanceof Cell.Text ? WrittenNumber.parse(cell.text()) : null);
    }

    private static WrittenNumber fitting(Cell cell, @Nullable WrittenNumber number) {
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
            explainOnce("mark", "decimal comma");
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
            explainOnce("mark", quote(cell.text()) + " has a decimal point; if not, say --decimal comma");
            return true;
        }
        BadInputException refusal = new BadInputException(
                "ambiguous-number",
                quote(cell.text()) + " could mean " + Amounts.text(number.value('.')) + " or "
                        + Amounts.text(number.value(',')) + "; say which with " + FileOptions.advice("decimal", "point")
                        + " for the first, or comma for the second");
        // A price seldom has three decimals, so the sign more likely sets thousands apart.
        throw Settleable.by(refusal, "decimal", number.digits().contains(",") ? "point" : "comma");
    }

    private void explainOnce(String topic, String way) {
        if (explained.add(topic)) {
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
