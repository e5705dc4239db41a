package dev.muster.system.bookings;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A made-up pool that is too small for its callers. Each edition has other people, fees and order. */
final class Roster {
    static final int SIZE = 48;
    static final List<String> SKILLS = List.of("java", "sql", "figma");

    private Roster() {}

    /** The same in every edition, since a booking that a smaller capacity overtakes is a conflict and no fault. */
    static int capacity(String expert) {
        return 1 + Integer.parseInt(expert.substring(1)) % 3;
    }

    static String edition(Random random) {
        List<Integer> people = new ArrayList<>(IntStream.range(0, SIZE).boxed().toList());
        Collections.shuffle(people, random);
        return people.stream()
                .skip(4)
                .map(number -> "{\"id\":\"e%d\",\"skills\":[\"%s\"],\"cost\":%d,\"capacity\":%d}"
                        .formatted(number, SKILLS.get(number / 3 % 3), 1 + random.nextInt(40), capacity("e" + number)))
                .collect(joining(",", "{\"experts\":[", "]}"));
    }
}
