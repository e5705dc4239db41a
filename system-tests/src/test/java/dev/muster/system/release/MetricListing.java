package dev.muster.system.release;

import dev.muster.system.harness.Api;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lists Muster's own metrics, with their types and labels, as {@code muster up} serves them. */
final class MetricListing {
    private static final Pattern TYPE = Pattern.compile("# TYPE (muster_\\w+) (\\w+)");
    private static final Pattern SERIES = Pattern.compile("(muster_\\w+)\\{(.*)} \\S+");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

    /** Their values follow the traffic, or are a histogram's buckets. */
    private static final Set<String> OPEN_LABELS = Set.of("le", "method", "route", "status");

    private MetricListing() {}

    static SortedSet<String> lines(Api api) {
        SortedSet<String> lines = new TreeSet<>();
        for (String line : api.get("/metrics").body().lines().toList()) {
            Matcher type = TYPE.matcher(line);
            Matcher series = SERIES.matcher(line);
            if (type.matches()) {
                lines.add(type.group(1) + ": " + type.group(2));
            } else if (series.matches()) {
                LABEL.matcher(series.group(2))
                        .results()
                        .map(label ->
                                label.group(1) + (OPEN_LABELS.contains(label.group(1)) ? "" : "=" + label.group(2)))
                        .forEach(label -> lines.add(series.group(1) + ": label " + label));
            }
        }
        return lines;
    }
}
