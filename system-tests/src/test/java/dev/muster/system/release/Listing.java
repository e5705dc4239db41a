package dev.muster.system.release;

import static java.util.stream.Collectors.toSet;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Compares two listings. Each line of one is {@code SUBJECT: FACT}. */
final class Listing {
    /** Starts a fact that binds the user's program. Unlike the others it may go, and an old subject may not gain one. */
    static final String REQUIRES = "requires ";

    private Listing() {}

    /** The differences that could stop a program that was written against the release. */
    static List<String> breaks(Collection<String> released, Set<String> current) {
        Set<String> oldSubjects = released.stream().map(Listing::subject).collect(toSet());
        return Stream.concat(
                        released.stream()
                                .filter(line -> !binds(line) && !current.contains(line))
                                .map(line -> "gone: " + line),
                        current.stream()
                                .filter(line -> binds(line) && oldSubjects.contains(subject(line)))
                                .filter(line -> !released.contains(line))
                                .map(line -> "new: " + line))
                .toList();
    }

    private static boolean binds(String line) {
        return line.startsWith(subject(line) + ": " + REQUIRES);
    }

    private static String subject(String line) {
        return line.substring(0, line.indexOf(": "));
    }
}
