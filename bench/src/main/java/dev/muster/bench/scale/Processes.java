package dev.muster.bench.scale;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.cli.checks.Ports;
import dev.muster.core.Pool;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A broker and services in processes of their own, with their data in a temporary folder. Closing ends them all. */
final class Processes implements AutoCloseable {
    private static final int PARTITIONS = 3;

    static final String THIS_BUILD = System.getProperty("java.class.path");
    private static final List<String> INLINING = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> option.startsWith("-XX:") && option.contains("Inline"))
            .toList();

    private final Path folder = Files.createTempDirectory("muster-bench");
    private final List<Process> running = new CopyOnWriteArrayList<>();
    private final Thread onExit = new Thread(this::endAll);
    private final int kafkaPort = Ports.free();
    private int started;
    private boolean ended;

    Processes() throws IOException {
        Runtime.getRuntime().addShutdownHook(onExit);
        start(
                THIS_BUILD,
                "1g",
                List.of(
                        "broker",
                        "--kafka-port",
                        Integer.toString(kafkaPort),
                        "--data",
                        folder.resolve("broker").toString()));
    }

    String kafka() {
        return "127.0.0.1:" + kafkaPort;
    }

    ProcessHandle broker() {
        return running.get(0).toHandle();
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    Path poolFile(String name, Pool pool) throws IOException {
        Path file = file(name + ".json");
        try (JsonGenerator out = Json.generator(Files.newOutputStream(file))) {
            PoolJson.write(out, pool);
        }
        return file;
    }

    Client coordinator(String topics, String heap) throws IOException {
        return coordinator(THIS_BUILD, topics, heap);
    }

    Client coordinator(String classPath, String topics, String heap) throws IOException {
        return service(
                classPath, heap, "coordinator", topics, "--data", file(topics).toString());
    }

    /** With 0 threads, the worker uses every core. */
    Client worker(String topics, String heap, int threads) throws IOException {
        return worker(THIS_BUILD, topics, heap, threads);
    }

    Client worker(String classPath, String topics, String heap, int threads) throws IOException {
        return service(classPath, heap, "worker-qubo", topics, "--threads", Integer.toString(threads));
    }

    /** Everything in one process, with a broker of its own. */
    Client up() throws IOException {
        return listening(
                THIS_BUILD,
                "2g",
                List.of("up", "--kafka-port", "0", "--data", file("up").toString()));
    }

    void end(Client service) {
        service.process().destroyForcibly();
        service.process().onExit().join();
    }

    /** Ends all but the broker. */
    void endServices() {
        while (running.size() > 1) {
            running.remove(1).destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onExit);
        endAll();
    }

    private Client service(String classPath, String heap, String command, String topics, String... more)
            throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                command,
                "--kafka",
                kafka(),
                "--topic-prefix",
                topics + ".",
                "--partitions",
                Integer.toString(PARTITIONS)));
        arguments.addAll(List.of(more));
        return listening(classPath, heap, arguments);
    }

    private Client listening(String classPath, String heap, List<String> command) throws IOException {
        int port = Ports.free();
        List<String> arguments = new ArrayList<>(command);
        arguments.addAll(List.of("--port", Integer.toString(port)));
        Process process = start(classPath, heap, arguments);
        Path log = log();
        return new Client(port, process.toHandle(), () -> {
            if (!process.isAlive() || !running.get(0).isAlive()) {
                throw new IllegalStateException(
                        command.get(0) + " or the broker has ended; its log says: " + Files.readString(log));
            }
        });
    }

    private synchronized Process start(String classPath, String heap, List<String> arguments) throws IOException {
        // A trial's thread outlives the time limit, and nobody would end what it started then.
        if (ended) {
            throw new IllegalStateException("the benchmark has ended");
        }
        started++;
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+ExitOnOutOfMemoryError"));
        // Each build runs as its own launcher would start it, and a release's had no such options.
        if (classPath.equals(THIS_BUILD)) {
            command.addAll(INLINING);
        }
        command.addAll(List.of("-cp", classPath, "dev.muster.cli.Muster"));
        command.addAll(arguments);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log().toFile());
        // The user's own settings could point a service beyond loopback.
        builder.environment().keySet().removeIf(name -> name.startsWith("MUSTER_"));
        Process process = builder.start();
        running.add(process);
        return process;
    }

    private Path log() {
        return file("process-" + started + ".log");
    }

    private synchronized void endAll() {
        ended = true;
        running.forEach(process -> process.destroyForcibly().onExit().join());
        try (Stream<Path> paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException failure) {
            System.err.println("muster: could not delete " + folder + ": " + failure.getMessage());
        }
    }
}
