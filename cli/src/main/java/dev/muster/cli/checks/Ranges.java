package dev.muster.cli.checks;

import dev.muster.core.BadInputException;
import dev.muster.formats.Durations;
import java.time.Duration;

/** Each method returns an option's value, or refuses it with the option's name and what is allowed. */
public final class Ranges {
    private static final long HOUR_MS = Duration.ofHours(1).toMillis();

    private Ranges() {}

    public static int within(String option, int number, int least, int most) {
        if (number < least || number > most) {
            throw refusal(option, "from " + least + " to " + most, number);
        }
        return number;
    }

    public static int positive(String option, int number) {
        if (number < 1) {
            throw refusal(option, "at least 1", number);
        }
        return number;
    }

    public static int port(String option, int port) {
        return within(option, port, 0, 65_535);
    }

    /** The milliseconds of a duration such as {@code 90s}. */
    public static long millisUpToAnHour(String option, String duration) {
        long millis = Durations.millis(option, duration);
        if (millis < 1 || millis > HOUR_MS) {
            throw refusal(option, "from 1ms to 1h", duration);
        }
        return millis;
    }

    private static BadInputException refusal(String option, String allowed, Object given) {
        return new BadInputException("invalid-value", option + " must be " + allowed + ", but is " + given);
    }
}
