package dev.muster.bench.scale;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.LongDeserializer;
import org.apache.kafka.common.serialization.LongSerializer;

/**
 * The baseline: a record goes into one topic, a share group answers it into another, and a consumer reads that. It has
 * Muster's durability (every replica acknowledges, and the answer is stored before the request is) and does no work.
 */
final class Echo implements AutoCloseable {
    private static final String REQUESTS = "echo.requests";
    private static final String ANSWERS = "echo.answers";
    private static final int PARTITIONS = 3;
    private static final Duration POLL = Duration.ofMillis(200);
    private static final long PATIENCE_SECONDS = 120;

    private final String kafka;
    private final byte[] request;
    private final byte[] answer;
    private final KafkaProducer<Long, byte[]> sender;
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicLong nextKey = new AtomicLong();
    private final Map<Long, CompletableFuture<Long>> waiting = new ConcurrentHashMap<>();
    private final AtomicLong answered = new AtomicLong();
    private volatile boolean closed;

    Echo(String kafka, byte[] request, byte[] answer) throws ExecutionException, InterruptedException {
        this.kafka = kafka;
        this.request = request;
        this.answer = answer;
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka))) {
            admin.createTopics(List.of(topic(REQUESTS), topic(ANSWERS))).all().get();
            AlterConfigOp earliest =
                    new AlterConfigOp(new ConfigEntry("share.auto.offset.reset", "earliest"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.GROUP, REQUESTS), List.of(earliest)))
                    .all()
                    .get();
        }
        sender = producer();
        threads.add(new Thread(this::relay, "echo-relay"));
        threads.add(new Thread(this::collect, "echo-collect"));
        threads.forEach(thread -> thread.setDaemon(true));
        threads.forEach(Thread::start);
    }

    /** Sends one record and waits for its answer. */
    void roundTrip() throws ExecutionException, InterruptedException, TimeoutException {
        long key = nextKey.incrementAndGet();
        CompletableFuture<Long> back = new CompletableFuture<>();
        waiting.put(key, back);
        send(sender, REQUESTS, key, request);
        back.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    /** Records a second, when this many are sent as fast as they will go. */
    double rate(int count) throws InterruptedException, TimeoutException {
        long start = System.nanoTime();
        long target = answered.get() + count;
        for (int sent = 0; sent < count; sent++) {
            send(sender, REQUESTS, nextKey.incrementAndGet(), request);
        }
        while (answered.get() < target) {
            if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
                throw new TimeoutException("the echo did not answer every record");
            }
            Thread.sleep(2);
        }
        return count * 1e9 / (System.nanoTime() - start);
    }

    @Override
    public void close() {
        closed = true;
        sender.close(Duration.ZERO);
    }

    private void relay() {
        Map<String, Object> config = Map.of(
                "bootstrap.servers", kafka, "group.id", REQUESTS, "max.poll.records", 5000, "receive.buffer.bytes", -1);
        try (KafkaShareConsumer<Long, byte[]> consumer =
                        new KafkaShareConsumer<>(config, new LongDeserializer(), new ByteArrayDeserializer());
                KafkaProducer<Long, byte[]> producer = producer()) {
            consumer.subscribe(List.of(REQUESTS));
            while (!closed) {
                consumer.poll(POLL).forEach(record -> send(producer, ANSWERS, record.key(), answer));
                producer.flush();
            }
        }
    }

    private void collect() {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                kafka,
                "auto.offset.reset",
                "earliest",
                "max.poll.records",
                5000,
                "receive.buffer.bytes",
                -1);
        try (KafkaConsumer<Long, byte[]> consumer =
                new KafkaConsumer<>(config, new LongDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(IntStream.range(0, PARTITIONS)
                    .mapToObj(partition -> new TopicPartition(ANSWERS, partition))
                    .toList());
            while (!closed) {
                for (ConsumerRecord<Long, byte[]> record : consumer.poll(POLL)) {
                    answered.incrementAndGet();
                    Optional.ofNullable(waiting.remove(record.key())).ifPresent(back -> back.complete(record.key()));
                }
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a missing answer.
    private static void send(KafkaProducer<Long, byte[]> producer, String topic, long key, byte[] value) {
        producer.send(new ProducerRecord<>(topic, key, value));
    }

    private KafkaProducer<Long, byte[]> producer() {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                kafka,
                "acks",
                "all",
                "linger.ms",
                0,
                "batch.size",
                128 << 10,
                "send.buffer.bytes",
                -1);
        return new KafkaProducer<>(config, new LongSerializer(), new ByteArraySerializer());
    }

    private static NewTopic topic(String name) {
        return new NewTopic(name, PARTITIONS, (short) 1);
    }
}
