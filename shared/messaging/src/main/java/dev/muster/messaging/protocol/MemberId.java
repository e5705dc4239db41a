package dev.muster.messaging.protocol;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The id of one job of a batch or an allocation, as {@link Request#jobId} writes it. */
public record MemberId(String run, int index) {
    private static final Pattern FORM = Pattern.compile("(.+)\\.(0|[1-9]\\d{0,8})");

    /** Null for any other id. */
    public static @Nullable MemberId parse(String jobId) {
        Matcher parts = FORM.matcher(jobId);
        return parts.matches() ? new MemberId(parts.group(1), Integer.parseInt(parts.group(2))) : null;
    }
}
