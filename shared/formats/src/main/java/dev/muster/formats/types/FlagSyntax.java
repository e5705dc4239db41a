package dev.muster.formats.types;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * What the command line's parser is to make of a flag's arguments, and how that becomes a field's value.
 *
 * @param elements of a list, or the keys and values of a map
 * @param splits whether one argument may list several, with commas or semicolons between
 * @param reader takes the flag's name, for refusals, and an instance of {@code type}
 */
public record FlagSyntax<V>(
        Class<?> type, List<Class<?>> elements, boolean splits, BiFunction<String, Object, V> reader) {
    static <V> FlagSyntax<V> single(Class<V> type, BiFunction<String, V, V> check) {
        return new FlagSyntax<>(type, List.of(type), false, (flag, parsed) -> check.apply(flag, type.cast(parsed)));
    }

    /** One argument, which the command line's parser leaves as text. */
    static <V> FlagSyntax<V> converted(BiFunction<String, String, V> reader) {
        return new FlagSyntax<>(
                String.class,
                List.of(String.class),
                false,
                (flag, text) -> reader.apply(flag, text.toString().strip()));
    }

    /** A flag that may be repeated. */
    static <V> FlagSyntax<V> texts(boolean splits, BiFunction<String, List<String>, V> reader) {
        return new FlagSyntax<>(
                List.class,
                List.of(String.class),
                splits,
                (flag, parsed) -> reader.apply(
                        flag,
                        ((List<?>) parsed)
                                .stream().map(text -> text.toString().strip()).toList()));
    }

    /** As in {@code java=2,sql=0.5}. */
    static FlagSyntax<Map<String, Double>> numbersByName() {
        return new FlagSyntax<>(Map.class, List.of(String.class, Double.class), true, (flag, parsed) -> {
            Map<String, Double> numbers = new LinkedHashMap<>();
            ((Map<?, ?>) parsed).forEach((name, number) -> numbers.put((String) name, (Double) number));
            return numbers;
        });
    }
}
