package dev.muster.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.cli.Muster;
import dev.muster.messaging.kafka.KafkaSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** A real process on the tests' class path. Closing it kills it, and so does the end of the tests. */
public final class Child implements AutoCloseable {
    /** Most children live for seconds. Verifying bytecode, which the tests' own JVM does, is a fifth of their start. */
    public static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-Xmx768m",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-PrintWarnings",
            "-XX:-BytecodeVerificationRemote");

    /** Each of the JVMs that run tests side by side hands out ports from a range of its own. */
    private static final int PORTS_A_FORK = 5000;

    private static final int FIRST_PORT = 12_000 + Integer.getInteger("muster.test.fork", 0) % 4 * PORTS_A_FORK;
    private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();
    private static final Set<Integer> PORTS_GIVEN = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(Process::destroyForcibly)));
    }

    private final List<String> command;
    private final Map<String, String> environment;
    private final List<String> args;
    private final Path folder;
    private final Process process;

    private Child(List<String> command, Map<String, String> environment, List<String> args) {
        this.command = command;
        this.environment = environment;
        this.args = args;
        folder = TestKafka.scratch("child");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("MUSTER_"));
        builder.environment().putAll(environment);
        try {
            process = builder.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        RUNNING.add(process);
    }

    /** Runs {@code muster} with these arguments, in a new working folder. */
    public static Child start(String... args) {
        return start(Muster.class, List.of(), Map.of(), List.of(args));
    }

    public static Child start(
            Class<?> main, List<String> jvmFlags, Map<String, String> environment, List<String> args) {
        return start(List.of(), main, jvmFlags, environment, args);
    }

    /** Runs {@code muster} through a program that then becomes it, such as {@code nsenter}. */
    public static Child startWithin(List<String> wrapper, List<String> args) {
        return start(wrapper, Muster.class, List.of(), Map.of(), args);
    }

    public static Child start(
            List<String> wrapper,
            Class<?> main,
            List<String> jvmFlags,
            Map<String, String> environment,
            List<String> args) {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(java(jvmFlags));
        command.addAll(ClassArchive.flags());
        command.add(main.getName());
        command.addAll(args);
        return new Child(command, environment, args);
    }

    /** The start of a command line for a JVM, in a new list. */
    static List<String> java(List<String> jvmFlags) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(QUICK_START);
        // A killed process leaves the native libraries that it unpacked.
        command.add("-Djava.io.tmpdir=" + TestKafka.scratch("tmp"));
        command.addAll(jvmFlags);
        return command;
    }

    /** Runs any program, in a new working folder. */
    public static Child program(List<String> command, Map<String, String> environment) {
        return new Child(command, environment, command);
    }

    /** Runs a coordinator or a worker on this Kafka and a free port. */
    public static Child service(String command, KafkaSettings kafka, String... more) {
        return start(Muster.class, List.of(), Map.of(), serviceArgs(command, kafka, more));
    }

    public static List<String> serviceArgs(String command, KafkaSettings kafka, String... more) {
        List<String> args = new ArrayList<>(List.of(command, "--port", String.valueOf(freePort())));
        args.addAll(List.of("--kafka", kafka.bootstrap(), "--topic-prefix", kafka.prefix()));
        args.addAll(List.of("--partitions", String.valueOf(kafka.partitions())));
        args.addAll(List.of(more));
        return args;
    }

    /** A port below the range from which outgoing connections take theirs, so that it stays free. */
    public static int freePort() {
        while (true) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, FIRST_PORT + PORTS_A_FORK);
            try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                if (PORTS_GIVEN.add(port)) {
                    return probe.getLocalPort();
                }
            } catch (IOException taken) {
                PORTS_GIVEN.add(port);
            }
        }
    }

    /** The same command in a new process and a new working folder, once this one has ended. */
    public Child again() {
        exitStatus();
        return new Child(command, environment, args);
    }

    /** A client of the process's {@code --port}. */
    public Api api() {
        return new Api("http://127.0.0.1:" + args.get(args.indexOf("--port") + 1));
    }

    public Child awaitReady() {
        Api api = api();
        Wait.until(args.get(0) + " is ready", () -> stillAlive() && api.isReady());
        return this;
    }

    /** Waits for this text on standard output or standard error. */
    public Child awaitOutput(String text) {
        Wait.until(args.get(0) + " says " + text, () -> {
            boolean alive = isAlive();
            return (out() + err()).contains(text) || (!alive && stillAlive());
        });
        return this;
    }

    public String out() {
        return read("out");
    }

    public String err() {
        return read("err");
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Waits for the process to end. */
    public int exitStatus() {
        return Wait.of(process.onExit()).exitValue();
    }

    /** Sends SIGTERM, and gives the exit status. */
    public int terminate() {
        process.toHandle().destroy();
        return exitStatus();
    }

    /** Sends SIGKILL, and returns once the process is gone. */
    public void kill() {
        process.destroyForcibly();
        exitStatus();
        RUNNING.remove(process);
    }

    /** Sends a signal by its name, such as STOP or CONT. */
    public void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()).start();
            if (Wait.of(kill.onExit()).exitValue() != 0) {
                throw new AssertionError("could not send " + name + " to " + args.get(0));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        kill();
    }

    private boolean stillAlive() {
        if (!isAlive()) {
            throw new AssertionError(args + " ended with status " + process.exitValue() + ":\n" + err());
        }
        return true;
    }

    private String read(String name) {
        try {
            return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
