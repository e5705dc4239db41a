package dev.muster.formats.files;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.math.BigDecimal;
import java.util.Currency;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the amounts of one import in one currency, across its files. */
final class Currencies {
    private static final Map<String, String> SIGNS = Map.of(
            "$", "USD", "US$", "USD", "€", "EUR", "EURO", "EUR", "EUROS", "EUR", "£", "GBP", "₹", "INR", "RS", "INR",
            "ZŁ", "PLN", "FR", "CHF");
    private static final Pattern SIGN = Pattern.compile("[A-Z]{0,3}\\p{Sc}|KR|KČ|FT|LEI");
    private static final Set<String> CODES = Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());
    private static final Pattern RATE = Pattern.compile("([^:]+):\\s*(\\d{1,15}(?:\\.\\d{1,15})?)");

    private @Nullable String first;
    private String firstPlace = "";

    /** One name for all ways to write a currency; null if the text is none. */
    static @Nullable String code(String written) {
        String sign = written.strip().toUpperCase(Locale.ROOT).replace(".", "");
        String known = SIGNS.get(sign);
        return known != null
                ? known
                : CODES.contains(sign) || SIGN.matcher(sign).matches() ? sign : null;
    }

    /** The rates of an option such as {@code EUR:1,USD:0.9}; none for {@code ignore}. */
    static Map<String, BigDecimal> rates(String option) {
        Map<String, BigDecimal> rates = new HashMap<>();
        for (String pair : option.equals("ignore") ? new String[0] : option.split(",", -1)) {
            var parts = RATE.matcher(pair.strip());
            String code = parts.matches() ? code(parts.group(1)) : null;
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
            throw new BadInputException(
                    "mixed-currencies",
                    quote(cell.text()) + " is in the currency " + currency + ", but " + firstPlace + " is in " + first
                            + "; give rates with " + ReadOptions.advice("currency", first + ":1," + currency + ":RATE")
                            + ", or say ignore there");
        }
    }
}
