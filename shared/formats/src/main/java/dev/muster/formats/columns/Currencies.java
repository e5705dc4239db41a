package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.CurrencyCodes;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Settleable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps the amounts of one import in one currency, across its files. */
public final class Currencies {
    private static final Pattern RATE = Pattern.compile("([^:]+):\\s*(\\d{1,15}(?:\\.\\d{1,15})?)");

    private @Nullable String first;
    private String firstPlace = "";

    /** The currency so far, for an attempt that may be given up. */
    public Currencies copy() {
        Currencies copy = new Currencies();
        copy.first = first;
        copy.firstPlace = firstPlace;
        return copy;
    }

    /** The rates of an option such as {@code EUR:1,USD:0.9}; none for {@code ignore}. */
    static Map<String, BigDecimal> rates(String option) {
        Map<String, BigDecimal> rates = new HashMap<>();
        for (String pair : option.equals("ignore") ? new String[0] : option.split(",", -1)) {
            var parts = RATE.matcher(pair.strip());
            String code = parts.matches() ? CurrencyCodes.of(parts.group(1)) : null;
            if (code == null) {
                throw new BadInputException(
                        "invalid-value",
                        "currency must be ignore, or rates as in EUR:1,USD:0.9, but is " + quote(option));
            }
            rates.put(code, new BigDecimal(parts.group(2)));
        }
        return rates;
    }

    /** Refuses a currency that is not the first one seen. */
    void check(String currency, Cell cell, Supplier<String> place) {
        if (first == null) {
            first = currency;
            firstPlace = place.get();
        } else if (!first.equals(currency)) {
            throw Settleable.by(
                    new BadInputException(
                            "mixed-currencies",
                            quote(cell.text()) + " is in the currency " + currency + ", but " + firstPlace + " is in "
                                    + first
                                    + "; give rates with "
                                    + FileOptions.advice("currency", first + ":1," + currency + ":RATE")
                                    + ", or say ignore there"),
                    "currency",
                    "ignore");
        }
    }
}
