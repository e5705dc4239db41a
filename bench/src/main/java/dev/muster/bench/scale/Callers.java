package dev.muster.bench.scale;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Callers on loopback who each send their next request as soon as the last is answered. One thread drives them all,
 * since a thread for each would take more of the machine than the service that is measured.
 */
final class Callers implements AutoCloseable {
    private static final long PATIENCE_MS = 120_000;
    private static final String LENGTH = "content-length: ";

    /** @param body as it came */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Answer(int status, byte[] body) {}

    /** @param answers in the order of the requests */
    record Round(double seconds, List<Answer> answers) {
        /** A refusal takes time, and does not count. */
        double rate() {
            return answers.stream().filter(answer -> answer.status() == 200).count() / seconds;
        }
    }

    private final Selector selector = Selector.open();
    private final List<Caller> callers = new ArrayList<>();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(64 << 10);

    Callers(int port, int count) throws IOException {
        for (int number = 0; number < count; number++) {
            SocketChannel socket = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            Caller caller = new Caller(socket);
            callers.add(caller);
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true)
                    .configureBlocking(false)
                    .register(selector, SelectionKey.OP_READ, caller);
        }
    }

    static byte[] request(String method, String path, byte[] body) {
        String content = body.length == 0 ? "" : "Content-Type: application/json\r\n" + LENGTH + body.length + "\r\n";
        byte[] head =
                (method + " " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\n" + content + "\r\n").getBytes(ISO_8859_1);
        byte[] request = Arrays.copyOf(head, head.length + body.length);
        System.arraycopy(body, 0, request, head.length, body.length);
        return request;
    }

    /** Sends each request once. */
    Round send(List<byte[]> requests) throws IOException {
        Answer[] answers = new Answer[requests.size()];
        long start = System.nanoTime();
        int sent = 0;
        for (; sent < Math.min(callers.size(), answers.length); sent++) {
            callers.get(sent).send(sent, requests.get(sent));
        }
        for (int answered = 0;
                answered < answers.length;
                selector.selectedKeys().clear()) {
            if (selector.select(PATIENCE_MS) == 0) {
                throw new IOException("the service has stopped answering");
            }
            for (SelectionKey key : selector.selectedKeys()) {
                Caller caller = (Caller) key.attachment();
                if (caller.read()) {
                    answers[caller.number] = caller.answer();
                    answered++;
                    if (sent < answers.length) {
                        caller.send(sent, requests.get(sent));
                        sent++;
                    }
                }
            }
        }
        return new Round((System.nanoTime() - start) / 1e9, Arrays.asList(answers));
    }

    @Override
    public void close() throws IOException {
        for (Caller caller : callers) {
            caller.socket.close();
        }
        selector.close();
    }

    private final class Caller {
        private final SocketChannel socket;
        private byte[] received = new byte[2048];
        private int length;
        private int bodyFrom;
        private int bodyTo;
        private int number;

        Caller(SocketChannel socket) {
            this.socket = socket;
        }

        void send(int requestNumber, byte[] request) throws IOException {
            number = requestNumber;
            length = 0;
            bodyFrom = 0;
            for (ByteBuffer rest = ByteBuffer.wrap(request); rest.hasRemaining(); ) {
                socket.write(rest);
            }
        }

        /** Whether the answer is now whole. */
        boolean read() throws IOException {
            int count = socket.read(buffer.clear());
            if (count < 0) {
                throw new IOException("the service closed a connection");
            }
            if (length + count > received.length) {
                received = Arrays.copyOf(received, 2 * (length + count));
            }
            buffer.flip().get(received, length, count);
            length += count;
            if (bodyFrom == 0) {
                String text = new String(received, 0, length, ISO_8859_1);
                int blankLine = text.indexOf("\r\n\r\n");
                if (blankLine < 0) {
                    return false;
                }
                int digits = text.indexOf(LENGTH) + LENGTH.length();
                bodyFrom = blankLine + 4;
                bodyTo = bodyFrom + Integer.parseInt(text, digits, text.indexOf('\r', digits), 10);
            }
            return length >= bodyTo;
        }

        Answer answer() {
            int status = Integer.parseInt(new String(received, "HTTP/1.1 ".length(), 3, ISO_8859_1));
            return new Answer(status, Arrays.copyOfRange(received, bodyFrom, bodyTo));
        }
    }
}
