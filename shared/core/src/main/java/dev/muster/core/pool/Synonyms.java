package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Vocabulary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@link Vocabulary} worked out, so that a look-up follows no chain. Immutable. */
public final class Synonyms {
    /** Of a vocabulary's {@code aliases}, and again of its {@code implies}. */
    public static final int MOST_ENTRIES = 100_000;

    /** The most skills that one may imply, directly or through others. */
    public static final int MOST_IMPLIED = 100;

    private static final Pattern BRACKETED = Pattern.compile("([^()\\s][^()]*+)\\(([^()]*+)\\)");
    private static final Set<String> REMARKS = Set.of(
            "basic",
            "basics",
            "beginner",
            "intermediate",
            "advanced",
            "expert",
            "native",
            "fluent",
            "junior",
            "senior");

    private final boolean standard;
    private final Map<String, String> canonical = new HashMap<>();
    /** By canonical key: the canonical key and spelling of each skill that it implies, however indirectly. */
    private final Map<String, Map<String, String>> implied = new HashMap<>();

    /** Loaded on first use. */
    private static final class Standard {
        static final Map<String, String> ALIASES = read();
        static final Synonyms ALONE = new Synonyms(Map.of(), Map.of(), true);

        private static Map<String, String> read() {
            Map<String, String> aliases = new HashMap<>();
            try (InputStream list = requireNonNull(Synonyms.class.getResourceAsStream("standard-aliases.txt"))) {
                new String(list.readAllBytes(), UTF_8)
                        .lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("#"))
                        .map(line -> line.split("[:,] ", -1))
                        .forEach(names -> {
                            for (int at = 1; at < names.length; at++) {
                                aliases.put(Skills.compact(names[at]), Skills.compact(names[0]));
                            }
                        });
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            return aliases;
        }
    }

    /** Refuses two aliases of one name, and a skill that implies too many. */
    public Synonyms(Map<String, String> aliases, Map<String, List<String>> implies, boolean standard) {
        this.standard = standard;
        Map<String, String> next = new HashMap<>();
        aliases.forEach((name, other) -> {
            String target = form(Skills.key(other));
            String earlier = next.put(form(Skills.key(name)), target);
            if (earlier != null && !earlier.equals(target)) {
                throw new BadInputException(
                        "duplicate-field", "aliases gives " + quote(name) + ", however it is spelt, two meanings");
            }
        });
        if (standard) {
            Standard.ALIASES.forEach(next::putIfAbsent);
        }
        next.keySet().forEach(key -> follow(key, next));

        Map<String, Set<String>> direct = new HashMap<>();
        implies.forEach((name, others) -> direct.computeIfAbsent(canonicalOfName(name), key -> new LinkedHashSet<>())
                .addAll(others));
        implies.keySet().forEach(name -> implied.computeIfAbsent(canonicalOfName(name), key -> closure(name, direct)));
    }

    static Synonyms of(Vocabulary vocabulary) {
        return new Synonyms(vocabulary.aliases(), vocabulary.implies(), vocabulary.standard());
    }

    static Synonyms standard() {
        return Standard.ALONE;
    }

    /** One key for all the {@link Skills#key keys} that name the same skill. */
    String canonical(String key) {
        String form = form(key);
        return canonical.getOrDefault(form, form);
    }

    /** The spelling, by canonical key, of each skill that this one brings with it. */
    Map<String, String> implied(String canonicalKey) {
        return implied.getOrDefault(canonicalKey, Map.of());
    }

    /**
     * Under the standard vocabulary, the skills that one entry lists together, as "PHP (Laravel)" and "C/C++" do. A
     * name such as "SAP R/3" or "I/O" is no list, and a remark such as "(basic)" is no skill.
     */
    List<String> parts(String name) {
        if (!standard) {
            return List.of();
        }
        List<String> parts = new ArrayList<>();
        Matcher bracketed = BRACKETED.matcher(
                Normalizer.normalize(name, Normalizer.Form.NFKC).strip());
        boolean hasBrackets = bracketed.matches();
        String head = hasBrackets ? bracketed.group(1) : name;
        List<String> alternatives =
                List.of(Normalizer.normalize(head, Normalizer.Form.NFKC).split("/", -1));
        if (alternatives.size() > 1 && alternatives.stream().allMatch(Synonyms::canBeSkill)) {
            parts.addAll(alternatives);
        }
        if (hasBrackets) {
            parts.add(head);
            Arrays.stream(bracketed.group(2).split("[,/]", -1))
                    .filter(Synonyms::canBeSkill)
                    .forEach(parts::add);
        }
        return parts.stream().limit(MOST_IMPLIED).toList();
    }

    private static boolean canBeSkill(String part) {
        String key = Skills.key(part);
        return key.length() < 2
                ? key.equals("c") || key.equals("r")
                : !Character.isDigit(key.charAt(0)) && !REMARKS.contains(key);
    }

    private String form(String key) {
        return standard ? Skills.compact(key) : key;
    }

    private String canonicalOfName(String name) {
        return canonical(Skills.key(name));
    }

    /** Aliases may run in a circle, as when a pool turns a standard one round. Its least name then stands for all. */
    private void follow(String first, Map<String, String> next) {
        Set<String> path = new LinkedHashSet<>();
        String key = first;
        while (!canonical.containsKey(key) && path.add(key)) {
            key = next.getOrDefault(key, key);
        }
        String end = canonical.get(key);
        if (end == null) {
            List<String> names = new ArrayList<>(path);
            end = Collections.min(names.subList(names.indexOf(key), names.size()));
        }
        for (String name : path) {
            canonical.put(name, end);
        }
    }

    private Map<String, String> closure(String name, Map<String, Set<String>> direct) {
        Map<String, String> found = new LinkedHashMap<>();
        List<String> open = new ArrayList<>(List.of(canonicalOfName(name)));
        Set<String> seen = new HashSet<>(open);
        for (int at = 0; at < open.size(); at++) {
            for (String other : direct.getOrDefault(open.get(at), Set.of())) {
                String key = canonicalOfName(other);
                if (seen.add(key)) {
                    open.add(key);
                    found.put(key, other);
                }
            }
            if (found.size() > MOST_IMPLIED) {
                throw new BadInputException(
                        "limit-exceeded",
                        "through implies, " + quote(name) + " brings more than " + MOST_IMPLIED + " skills");
            }
        }
        return found;
    }
}
