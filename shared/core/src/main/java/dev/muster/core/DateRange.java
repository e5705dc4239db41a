package dev.muster.core;

import java.time.LocalDate;

/** The days from one date to another, both included, within the years 1 to 9999. */
public record DateRange(LocalDate from, LocalDate to) {
    public DateRange {
        if (to.isBefore(from)) {
            throw new BadInputException("invalid-value", "to (" + to + ") must not be before from (" + from + ")");
        }
        if (from.getYear() < 1 || to.getYear() > 9999) {
            throw new BadInputException(
                    "invalid-value", "from and to must be in the years 1 to 9999, but are " + from + " and " + to);
        }
    }
}
