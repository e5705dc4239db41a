package dev.muster.formats.columns;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Levels as people write them: {@code 3}, {@code Advanced}, {@code 3/5}, {@code L3}, {@code ★★★} or a tick. */
public final class WrittenLevel {
    private static final int LONGEST = 60;
    private static final double HIGHEST = 100;

    /** From 0 up. */
    private static final List<String> WORDS = List.of(
            "none,no experience,no knowledge,no skill,no skills,not trained,untrained,untried,not started,not competent,never used,unskilled",
            "beginner,beginning,novice,basic,basics,elementary,junior,trainee,learning,learner,in training,awareness,aware,familiar,fundamental,foundation,entry,entry level,limited,low,weak",
            "intermediate,working,working knowledge,competent,practitioner,capable,trained,medium,mid,mid level,moderate,average,fair,good,conversational",
            "advanced,proficient,experienced,skilled,senior,strong,high,very good,fluent,professional",
            "expert,excellent,specialist,native",
            "master,mastery,guru,coach,trainer,mentor,can teach,can train");

    private static final Map<String, Double> BY_WORD = byWord();
    private static final Pattern NUMBERED = Pattern.compile(
            "(?:l|lvl ?|level ?)?(\\d{1,3}(?:[.,]\\d{1,2})?)(?: ?%| ?/ ?\\d{1,3}| of \\d{1,3}|\\+? ?(?:years?|yrs?|y|stars?))?");
    private static final Pattern NUMBER_AND_WORDS =
            Pattern.compile("(?:level ?)?(\\d)(?: ?[-–=:.)] ?| ?\\(| )(\\p{L}.*)|(\\p{L}[\\p{L} ]*) \\((\\d)\\)");
    private static final Pattern STARS = Pattern.compile("([★⭐*]{1,10})☆{0,10}");

    private WrittenLevel() {}

    /** A number or a word for a level, where 0 is not to have the skill; null if the text is neither. */
    public static @Nullable Double level(String written) {
        if (written.length() == 1 && written.charAt(0) >= '0' && written.charAt(0) <= '9') {
            return (double) (written.charAt(0) - '0');
        }
        if (written.length() > LONGEST) {
            return null;
        }
        String text = written.strip().toLowerCase(Locale.ROOT);
        Double word = BY_WORD.get(text.replace('-', ' ').replace('_', ' '));
        if (word != null) {
            return word;
        }
        var number = NUMBERED.matcher(text);
        if (number.matches()) {
            double level = Double.parseDouble(number.group(1).replace(',', '.'));
            return level <= HIGHEST ? level : null;
        }
        var both = NUMBER_AND_WORDS.matcher(text);
        if (both.matches()) {
            String words = requireNonNullElse(both.group(2), both.group(3));
            // Without a sign or a known word, "3 days" and "Team (2)" are no levels.
            if (isNone(words)) {
                return 0.0;
            }
            if (namesLevel(words) || (both.group(1) != null && text.matches("[^ ]+ ?[-–=:] ?\\p{L}.*"))) {
                return Double.valueOf(requireNonNullElse(both.group(1), both.group(4)));
            }
        }
        var stars = STARS.matcher(text);
        return stars.matches() ? Double.valueOf(stars.group(1).length()) : null;
    }

    /** As {@link #level}, but a tick or a yes is 1, and a cross or a no is 0. */
    public static @Nullable Double mark(String written) {
        return switch (written.length() > LONGEST
                ? written
                : written.toLowerCase(Locale.ROOT).replace("\uFE0F", "")) {
            case "x",
                    "y",
                    "yes",
                    "true",
                    "ja",
                    "oui",
                    "si",
                    "sí",
                    "ok",
                    "+",
                    "✓",
                    "✔",
                    "✅",
                    "☑",
                    "☒",
                    "√",
                    "•",
                    "■",
                    "◔",
                    "×" -> 1.0;
            case "◑", "◐" -> 2.0;
            case "◕" -> 3.0;
            case "●" -> 4.0;
            case "",
                    "o",
                    "n",
                    "no",
                    "false",
                    "nein",
                    "non",
                    "-",
                    "–",
                    "—",
                    ".",
                    "?",
                    "n/a",
                    "na",
                    "nan",
                    "null",
                    "✗",
                    "✘",
                    "❌",
                    "☐",
                    "○" -> 0.0;
            default -> level(written);
        };
    }

    /** Whether the words start as those for having no skill do. */
    public static boolean isNone(String words) {
        return words.toLowerCase(Locale.ROOT)
                .matches("(?s)(no|not|none|never|cannot|can't|untrained|untried|n/a)\\b.*");
    }

    private static boolean namesLevel(String words) {
        return BY_WORD.containsKey(words.replace(")", "").strip()) || BY_WORD.containsKey(words.split("\\P{L}", 2)[0]);
    }

    /** Whether a header's key is one for the level of the skill beside it. */
    public static boolean isHeader(String key) {
        return key.matches(
                "(skill)?\\d{0,4}(level|lvl|proficiency|proficiencylevel|competencylevel|experiencelevel|expertiselevel)\\d{0,4}");
    }

    private static Map<String, Double> byWord() {
        Map<String, Double> levels = new HashMap<>();
        for (int level = 0; level < WORDS.size(); level++) {
            for (String word : WORDS.get(level).split(",", -1)) {
                levels.put(word, (double) level);
            }
        }
        return Map.copyOf(levels);
    }
}
