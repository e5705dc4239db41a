package dev.muster.formats.table;

import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Recognises a currency in a cell, a header or a number format. */
public final class CurrencyCodes {
    private static final Map<String, String> SIGNS = Map.of(
            "$", "USD", "US$", "USD", "€", "EUR", "EURO", "EUR", "EUROS", "EUR", "£", "GBP", "₹", "INR", "RS", "INR",
            "ZŁ", "PLN", "FR", "CHF");
    private static final Pattern SIGN = Pattern.compile("[A-Z]{0,3}\\p{Sc}|KR|KČ|FT|LEI");
    private static final Set<String> CODES = Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    private CurrencyCodes() {}

    /** One name for all ways to write a currency; null if the text is none. */
    public static @Nullable String of(String written) {
        String sign = written.strip().toUpperCase(Locale.ROOT).replace(".", "");
        String known = SIGNS.get(sign);
        return known != null
                ? known
                : CODES.contains(sign) || SIGN.matcher(sign).matches() ? sign : null;
    }
}
