package dev.muster.formats.columns;

import java.util.Locale;
import java.util.Set;

/** A few skills of one word that are very common, as evidence of how a file is laid out. The list is model-labelled. */
public final class CommonSkills {
    private static final Set<String> WORDS = Set.of(
            ("java python javascript typescript c c++ c# go golang rust ruby php perl scala kotlin swift r matlab"
                            + " sql mysql postgresql postgres mongodb redis oracle html html5 css css3 react reactjs angular vue node nodejs node.js jquery"
                            + " django flask spring rails laravel .net docker kubernetes terraform ansible jenkins git linux bash aws azure gcp kafka spark"
                            + " hadoop tensorflow pytorch pandas tableau excel powerpoint photoshop illustrator figma sketch autocad seo jira scrum agile"
                            + " sap salesforce android ios devops ux ui")
                    .split(" ", -1));

    private CommonSkills() {}

    public static boolean has(String word) {
        return WORDS.contains(word.toLowerCase(Locale.ROOT));
    }
}
