package dev.muster.coordinator.jobs.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Packs the values of the index. */
public final class Binary {
    public interface Writer {
        void write(DataOutput out) throws IOException;
    }

    public interface Reader<T> {
        T read(DataInput in) throws IOException;
    }

    private Binary() {}

    public static byte[] pack(Writer writer) {
        Bytes bytes = new Bytes();
        try {
            writer.write(new DataOutputStream(bytes));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Arrays.copyOf(bytes.array, bytes.length);
    }

    public static <T> T unpack(byte[] bytes, Reader<T> reader) {
        try {
            return reader.read(new DataInputStream(new ByteArrayInputStream(bytes)));
        } catch (IOException cutShort) {
            throw new UncheckedIOException(cutShort);
        }
    }

    public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    public static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }

    public static void writeText(DataOutput out, String text) throws IOException {
        writeBytes(out, text.getBytes(UTF_8));
    }

    public static String readText(DataInput in) throws IOException {
        return new String(readBytes(in), UTF_8);
    }

    static void writeOptionalText(DataOutput out, @Nullable String text) throws IOException {
        out.writeBoolean(text != null);
        if (text != null) {
            writeText(out, text);
        }
    }

    static @Nullable String readOptionalText(DataInput in) throws IOException {
        return in.readBoolean() ? readText(in) : null;
    }

    /** Tasks end roughly in order, so a set's uniform start is stored as a count, and a million take a few bytes. */
    static void writeBits(DataOutput out, BitSet bits) throws IOException {
        long[] words = bits.toLongArray();
        long filler = bits.get(0) ? -1 : 0;
        int uniform = 0;
        while (uniform < words.length && words[uniform] == filler) {
            uniform++;
        }
        out.writeInt(words.length);
        out.writeInt(uniform);
        out.writeByte((int) filler);
        for (int word = uniform; word < words.length; word++) {
            out.writeLong(words[word]);
        }
    }

    static BitSet readBits(DataInput in) throws IOException {
        long[] words = new long[in.readInt()];
        int uniform = in.readInt();
        Arrays.fill(words, 0, uniform, in.readByte());
        for (int word = uniform; word < words.length; word++) {
            words[word] = in.readLong();
        }
        return BitSet.valueOf(words);
    }

    /** The JDK's own takes a lock for each byte of a number, which costs more than all else that packing does. */
    private static final class Bytes extends OutputStream {
        private byte[] array = new byte[512];
        private int length;

        @Override
        public void write(int value) {
            makeRoom(1);
            array[length++] = (byte) value;
        }

        @Override
        public void write(byte[] source, int from, int count) {
            makeRoom(count);
            System.arraycopy(source, from, array, length, count);
            length += count;
        }

        private void makeRoom(int more) {
            if (more > array.length - length) {
                array = Arrays.copyOf(array, Math.max(2 * array.length, length + more));
            }
        }
    }
}
