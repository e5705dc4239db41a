package dev.muster.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A host in a network namespace of its own, joined to this process's by a virtual cable. Its way to Kafka can be cut
 * while clients still reach it. Use it only inside a namespace that the test has made.
 */
public final class Namespace implements AutoCloseable {
    /** An address of this process's namespace, for the brokers. */
    public static final String KAFKA = "10.77.0.1";

    private final Child holder = Child.program(List.of("unshare", "--net", "sleep", "3600"), Map.of());
    private final int number;

    public Namespace(int number) {
        this.number = number;
        Wait.until(
                "the namespace exists",
                () -> !Files.readSymbolicLink(Path.of("/proc/" + holder.pid() + "/ns/net"))
                        .equals(Files.readSymbolicLink(Path.of("/proc/self/ns/net"))));
        here("link add hub# type veth peer name host netns " + holder.pid());
        for (String network : List.of("10.77.#", "10.78.#")) {
            here("address add " + network + ".1/24 dev hub#");
            there("address add " + network + ".2/24 dev host");
        }
        here("link set hub# up");
        there("link set host up");
        there("link set lo up");
        there("route add " + KAFKA + " via 10.77.#.1 src 10.77.#.2");
    }

    /** Readies this process's namespace, which must be new: it has no device yet but loopback. */
    public static void prepareHub() {
        assertThat(run(List.of("ip", "-oneline", "link", "show", "up")))
                .as("devices that are up")
                .isEmpty();
        run(List.of("ip", "link", "set", "lo", "up"));
        run(List.of("ip", "address", "add", KAFKA + "/32", "dev", "lo"));
    }

    /** Where clients reach the host, cut or not. */
    public String address() {
        return "10.78." + number + ".2";
    }

    public Child start(Class<?> main, List<String> args) {
        return Child.start(inside(List.of()), main, List.of(), Map.of(), args);
    }

    /** Packets both ways then go to a hardware address that nobody has, so they vanish with no error. */
    public void cut() {
        here("neighbour replace 10.77.#.2 lladdr 02:00:00:00:00:01 nud permanent dev hub#");
        there("neighbour replace 10.77.#.1 lladdr 02:00:00:00:00:01 nud permanent dev host");
    }

    public void heal() {
        here("neighbour delete 10.77.#.2 dev hub#");
        there("neighbour delete 10.77.#.1 dev host");
    }

    @Override
    public void close() {
        holder.kill();
    }

    private void here(String words) {
        run(ip(words));
    }

    private void there(String words) {
        run(inside(ip(words)));
    }

    private List<String> ip(String words) {
        return List.of(("ip " + words.replace("#", String.valueOf(number))).split(" ", -1));
    }

    private List<String> inside(List<String> command) {
        return Stream.concat(Stream.of("nsenter", "--net", "--target", String.valueOf(holder.pid())), command.stream())
                .toList();
    }

    private static String run(List<String> command) {
        try (Child program = Child.program(command, Map.of())) {
            assertThat(program.exitStatus())
                    .as(() -> command + " says: " + program.err())
                    .isZero();
            return program.out();
        }
    }
}
