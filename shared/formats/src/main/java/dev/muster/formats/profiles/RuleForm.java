package dev.muster.formats.profiles;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Profile;
import dev.muster.core.Rule;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A rule, typed as in {@code min 1 where seniority=senior}, {@code max 1 among ana,bo}, {@code same agency} or {@code spread utc max 3}. */
public final class RuleForm implements EntryForm<Rule> {
    private static final List<String> FIELDS = ProfileParts.fieldsWith("min", "max", "same", "spread");
    private static final Pattern COUNT = Pattern.compile(
            "(?:(?:min|at least) (-?\\d{1,9})(?: +|$))?(?:(?:max|at most) (-?\\d{1,9})(?: +|$))?(?:x )?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern SAME = Pattern.compile("same (.+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern SPREAD =
            Pattern.compile("spread (.+?)(?: max | ?<= ?| )([-\\d.]{1,40})", Pattern.CASE_INSENSITIVE);

    @Override
    public Rule read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        ProfileParts parts = new ProfileParts();
        Integer min = null;
        Double max = null;
        String same = null;
        String spread = null;
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "min" -> min = Values.count(parser, 0);
                case "max" -> max = Values.amount(parser);
                case "same" -> same = Values.text(parser, limits);
                case "spread" -> spread = Values.text(parser, limits);
                default -> parts.read(parser, field, FIELDS, limits);
            }
        }
        if (spread != null) {
            Values.required(parser, "max", max);
        }
        try {
            return rule(parts.profile(), min, max, same, spread);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
    }

    @Override
    public void write(JsonGenerator generator, Rule rule) throws IOException {
        generator.writeStartObject();
        if (rule instanceof Rule.Count count) {
            Values.writeNumber(generator, "min", count.min());
            Values.writeNumber(generator, "max", count.max());
            ProfileParts.write(generator, count.profile());
        } else if (rule instanceof Rule.Spread spread) {
            generator.writeStringField("spread", spread.attribute());
            Values.writeNumber(generator, "max", spread.max());
        } else {
            generator.writeStringField("same", ((Rule.Same) rule).attribute());
        }
        generator.writeEndObject();
    }

    @Override
    public Rule parse(String text) {
        var same = SAME.matcher(text);
        if (same.matches()) {
            return new Rule.Same(Phrases.unquoted(same.group(1).strip()));
        }
        var spread = SPREAD.matcher(text);
        if (spread.matches()) {
            return new Rule.Spread(Phrases.unquoted(spread.group(1).strip()), Phrases.number(spread.group(2)));
        }
        var count = COUNT.matcher(text);
        if (!count.lookingAt() || (count.group(1) == null && count.group(2) == null)) {
            throw Phrases.refusal(
                    text,
                    "a rule such as 'min 1 where seniority=senior', 'max 1 among ana,bo', 'same agency' or 'spread utc max 3'");
        }
        return new Rule.Count(
                ProfileText.parse(text.substring(count.end())),
                count.group(1) == null ? null : Integer.valueOf(count.group(1)),
                count.group(2) == null ? null : Integer.valueOf(count.group(2)));
    }

    private static Rule rule(
            Profile profile,
            @Nullable Integer min,
            @Nullable Double max,
            @Nullable String same,
            @Nullable String spread) {
        boolean counts = min != null || !profile.equals(Profile.ANYONE);
        if (same != null) {
            if (counts || max != null || spread != null) {
                throw new BadInputException("invalid-value", "a rule with same takes no other field");
            }
            return new Rule.Same(same);
        }
        if (spread != null) {
            if (counts) {
                throw new BadInputException("invalid-value", "a rule with spread takes no other field but max");
            }
            return new Rule.Spread(spread, requireNonNull(max));
        }
        if (max != null && max != max.intValue()) {
            throw new BadInputException(
                    "invalid-value", "max must be a whole number of members, but is " + Amounts.text(max));
        }
        return new Rule.Count(profile, min, max == null ? null : max.intValue());
    }
}
