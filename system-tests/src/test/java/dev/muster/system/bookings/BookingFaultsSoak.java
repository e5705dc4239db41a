package dev.muster.system.bookings;

import dev.muster.system.bookings.Servers.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Twenty seeded runs with two random faults each. {@code -Dseeds=7-9} repeats some of them. */
class BookingFaultsSoak {
    @Test
    void seededRunsOfKillsAndFreezes() throws IOException {
        String[] seeds = System.getProperty("seeds", "1-20").split("-", -1);
        try (Servers servers = new Servers()) {
            for (int seed = Integer.parseInt(seeds[0]); seed <= Integer.parseInt(seeds[seeds.length - 1]); seed++) {
                SplittableRandom random = new SplittableRandom(seed);
                List<String> faults = new ArrayList<>();
                try (Rush rush = new Rush(servers, seed)) {
                    while (faults.size() < 2) {
                        Kind kind = List.of(Kind.WORKER, Kind.WORKER, Kind.COORDINATOR, Kind.BROKER)
                                .get(random.nextInt(4));
                        int index = random.nextInt(servers.count(kind));
                        if (random.nextBoolean()) {
                            faults.add("killed " + kind);
                            rush.kill(kind, index);
                        } else {
                            faults.add("froze " + kind);
                            rush.freeze(kind, index);
                        }
                    }
                    System.out.printf("seed %d: %s; %s%n", seed, faults, rush.verify());
                }
            }
        }
    }
}
