package dev.muster.formats.profiles;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Filter;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Filters as people type them: {@code country=PT,DE and rating>=4 and utc=-1..3 and seniority!=junior}. */
public final class FilterText {
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,15})?");
    private static final Pattern CONDITION = Pattern.compile("([^=<>!]+)(!=|>=|<=|==?)(.+)", Pattern.DOTALL);
    private static final Pattern RANGE = Pattern.compile("(-?[\\d.]{0,30}\\d)? ?\\.\\. ?(-?\\d[\\d.]{0,30})?");

    private FilterText() {}

    /** Conditions with {@code and}, semicolons or line breaks between them. */
    public static Map<String, Filter> parse(String text) {
        Map<String, Filter> where = Map.of();
        for (String part : Phrases.entries(text)) {
            for (String condition : conditions(part)) {
                where = both(where, condition(condition));
            }
        }
        return where;
    }

    /** What passes both. Two filters on one attribute are refused if no single one says the same. */
    public static Map<String, Filter> both(Map<String, Filter> first, Map<String, Filter> second) {
        Map<String, Filter> both = new LinkedHashMap<>(first);
        second.forEach((name, filter) -> {
            String spelling = both.keySet().stream()
                    .filter(other -> Skills.key(other).equals(Skills.key(name)))
                    .findFirst()
                    .orElse(name);
            both.merge(spelling, filter, (earlier, later) -> both(name, earlier, later));
        });
        return both;
    }

    /** A number or a boolean where the text is one, as in a file's column. Quotes keep it text. */
    public static Object value(String text) {
        if (NUMBER.matcher(text).matches()) {
            return Double.valueOf(text);
        }
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
                ? Boolean.valueOf(text)
                : Phrases.unquoted(text);
    }

    /** An "and" that no comparison follows is part of a value, as in {@code country=Trinidad and Tobago}. */
    private static List<String> conditions(String text) {
        List<String> conditions = new ArrayList<>();
        for (String part : Phrases.split(text, " and ")) {
            if (conditions.isEmpty() || Stream.of("=", "<", ">").anyMatch(sign -> Phrases.find(part, sign, 0) >= 0)) {
                conditions.add(part);
            } else {
                conditions.add(conditions.remove(conditions.size() - 1) + " and " + part);
            }
        }
        return conditions;
    }

    private static Map<String, Filter> condition(String text) {
        var parts = CONDITION.matcher(text);
        if (!parts.matches()) {
            throw Phrases.refusal(
                    text, "a filter such as country=PT,DE, country!=PT, rating>=4, rating<=4 or utc=0..3");
        }
        String value = parts.group(3).strip();
        Filter filter = switch (parts.group(2)) {
            case ">=" -> Filter.atLeast(Phrases.number(value));
            case "<=" -> Filter.atMost(Phrases.number(value));
            case "!=" -> new Filter.Not(matching(value));
            default -> matching(value);
        };
        return Map.of(Phrases.unquoted(parts.group(1).strip()), filter);
    }

    private static Filter matching(String text) {
        var range = RANGE.matcher(text);
        if (range.matches()) {
            return new Filter.Range(
                    range.group(1) == null ? null : Phrases.number(range.group(1)),
                    range.group(2) == null ? null : Phrases.number(range.group(2)));
        }
        List<String> values = Phrases.split(text, ",");
        if (values.isEmpty() || Stream.of("=", "<", ">").anyMatch(sign -> Phrases.find(text, sign, 0) >= 0)) {
            throw Phrases.refusal(text, "a list of values; put \"and\" between two filters");
        }
        return new Filter.AnyOf(values.stream().map(FilterText::value).toList());
    }

    private static Filter both(String name, Filter first, Filter second) {
        if (first.equals(second)) {
            return first;
        }
        if (first instanceof Filter.Range a && second instanceof Filter.Range b) {
            return new Filter.Range(end(a.min(), b.min(), Math::max), end(a.max(), b.max(), Math::min));
        }
        if (first instanceof Filter.AnyOf a && second instanceof Filter.AnyOf b) {
            if (keys(a).containsAll(keys(b))) {
                return b;
            }
            if (keys(b).containsAll(keys(a))) {
                return a;
            }
        }
        if (first instanceof Filter.Not a
                && second instanceof Filter.Not b
                && a.filter() instanceof Filter.AnyOf these
                && b.filter() instanceof Filter.AnyOf those) {
            return new Filter.Not(new Filter.AnyOf(Stream.concat(these.values().stream(), those.values().stream())
                    .distinct()
                    .toList()));
        }
        throw new BadInputException(
                "invalid-value",
                "where has two filters on " + quote(name) + " (" + first + "; " + second
                        + "); give one, with commas between the values that may pass");
    }

    private static @Nullable Double end(@Nullable Double a, @Nullable Double b, BinaryOperator<Double> tighter) {
        return a == null ? b : b == null ? a : tighter.apply(a, b);
    }

    private static Set<Object> keys(Filter.AnyOf filter) {
        return filter.values().stream()
                .map(value -> value instanceof String text ? Skills.key(text) : value)
                .collect(Collectors.toSet());
    }
}
