package dev.muster.system.harness;

import dev.muster.cli.serve.WorkerProcess;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.Work;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.worker.qubo.QuboWorker;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The real worker, but for tasks whose id asks for trouble: {@code slow…} uses all its time and no CPU, {@code throw…}
 * throws, {@code hang…} never returns, and {@code kill…} ends the process. In a process of its own, {@code model…} first uploads a large model.
 */
public final class ScriptedWorker implements Handler {
    public static final int KILLED = 77;
    public static final int MODEL_BYTES = 6 << 20;

    private final QuboWorker real = new QuboWorker();

    /** Takes the arguments of {@code worker-qubo}, the command's name included. */
    public static void main(String[] args) {
        WorkerSettings settings = new WorkerSettings(1, 1, 1, 100, 1);
        WorkerProcess.run(
                args,
                (cluster, meters) -> WorkerLoop.start(cluster, Worker.QUBO, settings, uploading(cluster), meters));
    }

    @Override
    public void handle(List<Work> items) {
        for (Work item : items) {
            if (item instanceof Work.Solve solve && solve.problem().task().id().matches("(slow|throw|kill|hang).*")) {
                misbehave(solve);
            } else {

                real.handle(List.of(item));
            }
        }
    }

    private static Handler uploading(Cluster cluster) {
        ScriptedWorker worker = new ScriptedWorker();
        return items -> {
            for (Work item : items) {
                if (item instanceof Work.Solve solve
                        && solve.problem().task().id().startsWith("model")) {
                    upload(cluster, solve.problem().task().id());
                }
            }
            worker.handle(items);
        };
    }

    private static void upload(Cluster cluster, String key) {
        System.out.println("uploading " + key);
        byte[] body = new byte[MODEL_BYTES];
        new SplittableRandom(1).nextBytes(body);
        Blobs.put(cluster.publisher(), Topic.MODELS, key, new byte[0], body)
                .exceptionally(kafkaAway -> null)
                .join();
    }

    private static void misbehave(Work.Solve solve) {
        Control control = solve.start();
        if (control == null) {
            return;
        }
        String id = solve.problem().task().id();
        if (id.startsWith("kill")) {
            Runtime.getRuntime().halt(KILLED);
        } else if (id.startsWith("throw")) {
            throw new ArithmeticException("scripted");
        }
        while (id.startsWith("hang")) {
            Threads.pause(Duration.ofHours(1));
        }
        int[] firstExpert = {0};
        control.improved(firstExpert, Double.POSITIVE_INFINITY);
        while (!control.shouldStop()) {
            Threads.pause(Duration.ofMillis(10));
        }
        solve.finish(Matcher.finish(solve.problem(), Answer.of(firstExpert), control));
    }
}
