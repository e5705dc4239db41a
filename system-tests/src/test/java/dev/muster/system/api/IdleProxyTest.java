package dev.muster.system.api;

import static dev.muster.system.api.Command.muster;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.SolverName.Worker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import dev.muster.worker.qubo.QuboWorker;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve --server} behind a proxy that cuts a stream of results as soon as it is silent. */
class IdleProxyTest {
    private static final int IDLE_MS = 50;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger streams = new AtomicInteger();

    @TempDir
    Path folder;

    @Test
    void waitsForABatchThatIsStillQueued() throws Exception {
        Path tasks = Files.writeString(folder.resolve("tasks.csv"), "id,skills\nt1,java\nt2,sql\n");
        try (Site site = new Site(TestKafka.shared().settings());
                ServerSocket proxy = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            Site.Node node = site.coordinator();
            threads.execute(() -> serve(proxy, node.coordinator().port()));
            String args = "solve --format jsonl --tasks " + tasks + " --pool "
                    + node.client().newPool() + " --server 127.0.0.1:" + proxy.getLocalPort();
            CompletableFuture<Command> solve = CompletableFuture.supplyAsync(() -> muster(args), threads);

            Wait.until("the stream has been cut seven times", () -> streams.get() > 7 || solve.isDone());
            site.worker(Worker.QUBO, new QuboWorker());

            assertThat(Wait.of(solve).lines())
                    .map(job -> job.at("/team/0").asText())
                    .containsExactly("ana", "cy");
        } finally {
            threads.shutdownNow();
        }
    }

    private void serve(ServerSocket proxy, int port) {
        try {
            while (true) {
                Socket client = proxy.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
                threads.execute(() -> relay(client, server));
                threads.execute(() -> relay(server, client));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void relay(Socket from, Socket to) {
        byte[] buffer = new byte[1 << 14];
        try (from;
                to) {
            InputStream in = from.getInputStream();
            for (int read; (read = in.read(buffer)) >= 0; ) {
                if (new String(buffer, 0, read, StandardCharsets.ISO_8859_1).contains("ndjson")) {
                    streams.incrementAndGet();
                    from.setSoTimeout(IDLE_MS);
                }
                to.getOutputStream().write(buffer, 0, read);
            }
        } catch (IOException cut) {
            // Both ends are closed.
        }
    }
}
