package dev.muster.core.pool;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the name that a misspelt one stands for. */
public final class Spelling {
    private static final int LONGEST_COMPARED = 200;

    private Spelling() {}

    /** The nearest of the names, ignoring case, if a slip of the fingers explains the difference. */
    public static @Nullable String nearest(String typed, Collection<String> names) {
        String nearest = null;
        int least = Integer.MAX_VALUE;
        for (String name : names) {
            int slips = slips(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
            if (slips >= 0 && slips < least) {
                nearest = name;
                least = slips;
            }
        }
        return nearest;
    }

    /** How many slips of the fingers turn the name into what was typed, or -1 if it takes too many. */
    static int slips(String typed, String name) {
        int allowed = mostSlips(name);
        if (Math.abs(name.length() - typed.length()) > allowed || name.length() > LONGEST_COMPARED) {
            return -1;
        }
        int slips = distance(typed, name);
        return slips <= allowed ? slips : -1;
    }

    static int mostSlips(String name) {
        return name.length() < 4 ? 0 : name.length() < 8 ? 1 : 2;
    }

    /** All of the names, from the nearest on. */
    static List<String> byLikeness(String typed, Collection<String> names) {
        String key = Skills.key(typed);
        String compared = key.substring(0, Math.min(key.length(), LONGEST_COMPARED));
        return names.stream()
                .map(name -> Map.entry(name, distance(compared, Skills.key(name))))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Edit distance, in which swapping two neighbours counts once. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
