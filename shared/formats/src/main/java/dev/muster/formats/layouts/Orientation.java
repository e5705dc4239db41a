package dev.muster.formats.layouts;

import dev.muster.formats.columns.CommonSkills;
import dev.muster.formats.table.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Weighs whether a matrix has its people down the side or across the top. */
final class Orientation {
    /** Evidence of this size either way needs no question. */
    static final double CLEAR = 0.5;

    private static final Pattern SKILLS = Pattern.compile(
            ".*(skill|competenc|expertise|technolog|capabilit|abilit|topic|tool|process|subject|qualification).*");
    private static final Pattern PEOPLE = Pattern.compile(
            ".*(name|who|staff|person|people|member|employee|resource|colleague|operator|engineer|developer|student|project|job).*");
    private static final Pattern FULL_NAME =
            Pattern.compile("\\p{Lu}\\p{Ll}+,?( \\p{Lu}[\\p{L}'’-]*\\.?){1,2}|\\S+@\\S+");
    private static final Pattern ACTIVITY = Pattern.compile(
            "(?i).*(\\p{L}{3}(ing|ment|tion|sis|ics|ity|ship|ware)|design|data|\\bapi|cloud|sales|test)s?\\b.*");

    private Orientation() {}

    static boolean namesSkills(String corner) {
        return SKILLS.matcher(Schema.key(corner)).matches();
    }

    /** Above 0 if the people are more likely across the top. */
    static double evidence(String corner, List<String> side, List<String> top) {
        boolean people = PEOPLE.matcher(Schema.key(corner)).matches()
                && !Schema.key(corner).matches("(skill|competency|tool)name");
        double label = (namesSkills(corner) ? CLEAR : 0) - (people ? CLEAR : 0);
        return label + likePeople(top) - likePeople(side);
    }

    private static double likePeople(List<String> names) {
        return Sample.share(
                        names,
                        name -> !isLikeSkill(name) && FULL_NAME.matcher(name).matches())
                - Sample.share(names, Orientation::isLikeSkill);
    }

    private static boolean isLikeSkill(String name) {
        return name.length() > 60
                || namesSkills(name)
                || Arrays.stream(name.split("[ /,]", -1)).anyMatch(CommonSkills::has)
                || ACTIVITY.matcher(name).matches();
    }
}
