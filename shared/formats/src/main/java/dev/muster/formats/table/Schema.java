package dev.muster.formats.table;

import static java.util.stream.Collectors.joining;

import dev.muster.core.pool.Skills;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The fields of one kind of file, and the headers that people give them.
 *
 * @param titles names of a sheet or a JSON list that holds this kind
 */
public record Schema(String kind, List<String> titles, List<Column> fields) {
    private static final Pattern ASIDE = Pattern.compile("(?<=\\S)\\s?[(\\[][^()\\[\\]]*[)\\]]");
    private static final Pattern CURRENCY_WORD =
            Pattern.compile("(?<=.{3})(in)?(usd|eur|euros?|gbp|chf|cad|aud|inr|jpy|dollars)$");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final int LONGEST_HEADER = 200;
    private static final List<String> KINDS = List.of("experts", "tasks", "edges", "collaborations", "bookings");

    /** When a field's column is taken. */
    public enum Use {
        /** The file must have it. */
        REQUIRED,
        OPTIONAL,
        /** Optional, but losing it would change results unseen, so a header that looks like it is refused. */
        GUARDED,
        /**
         * Only under its exact name in JSON, or when an option names its column. Every new field is of this kind, as a
         * file may already have such a header and mean something else by it.
         */
        ON_REQUEST
    }

    /**
     * The column of one field.
     *
     * @param ranks by header, how surely it means this field: the lowest wins, and a tie is ambiguous
     * @param nested whether a list or an object in a JSON file reaches the column whole, as JSON text
     */
    public record Column(String name, Use use, Map<String, Integer> ranks, boolean nested) {
        /** The headers are {@link Schema#key keys} with spaces between, and with {@code >} before each lower rank. */
        public static Column of(String name, Use use, String headers) {
            return new Column(name, use, ranked(headers), false);
        }

        public Column withNested(boolean isNested) {
            return new Column(name, use, ranks, isNested);
        }

        public boolean required() {
            return use == Use.REQUIRED;
        }
    }

    /** A header without its case, spaces, punctuation, currency or an aside in brackets. */
    public static String key(String header) {
        if (header.length() > LONGEST_HEADER) {
            return "…";
        }
        String plain = ASIDE.matcher(Skills.key(header)).replaceAll("");
        return CURRENCY_WORD.matcher(NOT_A_LETTER.matcher(plain).replaceAll("")).replaceFirst("");
    }

    public static boolean isKind(String name) {
        return KINDS.contains(name);
    }

    boolean isTitle(String name) {
        return titles.contains(key(name));
    }

    /** Whether the name may be a column's, and is not rather the name of the whole list. */
    boolean knows(String header) {
        String key = key(header);
        return !(key.endsWith("s") && titles.contains(key))
                && fields.stream()
                        .anyMatch(field ->
                                field.use == Use.ON_REQUEST ? field.name.equals(header) : field.ranks.containsKey(key));
    }

    /** Whether the name is one for an id, which in JSON may hold an object of its own: {@code "user": {"name": …}}. */
    boolean isPerson(String header) {
        return fields.get(0).name.equals("id") && fields.get(0).ranks.containsKey(key(header));
    }

    boolean requires(String header) {
        return fields.stream().anyMatch(field -> field.required() && field.name.equals(key(header)));
    }

    private static Map<String, Integer> ranked(String headers) {
        Map<String, Integer> ranks = new LinkedHashMap<>();
        int rank = 0;
        for (String word : words(headers)) {
            if (word.equals(">")) {
                rank++;
            } else {
                ranks.putIfAbsent(word, rank);
            }
        }
        return ranks;
    }

    /** The words for a person, each with each of the endings, as headers. */
    public static String people(String... endings) {
        return words("expert user freelancer employee member person worker consultant contractor candidate author")
                .stream()
                .flatMap(who -> Arrays.stream(endings).map(ending -> who + ending))
                .collect(joining(" "));
    }

    public static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
