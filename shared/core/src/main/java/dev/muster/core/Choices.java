package dev.muster.core;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** Looks up one of a fixed set of choices by the name that its {@code toString} gives. */
final class Choices {
    private Choices() {}

    static <T> T named(String field, String name, List<T> choices) {
        for (T choice : choices) {
            if (choice.toString().equals(name)) {
                return choice;
            }
        }
        throw new BadInputException(
                "unknown-" + field,
                "unknown " + field + " " + BadInputException.quote(name) + "; choose one of "
                        + choices.stream().map(Object::toString).collect(joining(", ")));
    }
}
