package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source with its encoding worked out. */
record TextFile(Source source, Charset charset) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final String ADVICE =
            "save the file as UTF-8, or name its encoding with " + FileOptions.advice("encoding", "NAME");

    /** A byte-order mark decides, then the option, then the bytes themselves. */
    static TextFile of(Source source, byte[] head, @Nullable String option) throws IOException {
        Charset charset = marked(head);
        if (charset == null) {
            charset = option == null ? unmarked(head) : named(option);
        }
        if (charset == null) {
            return new TextFile(source, new Survey().of(source));
        }
        TextFile text = new TextFile(source, charset);
        text.verify();
        return text;
    }

    /** The text after any byte-order mark, and without a Markdown fence. */
    BufferedReader open() throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(source.open(), charset), 1 << 16);
        do {
            reader.mark(1);
        } while (reader.read() == '\uFEFF');
        reader.reset();
        return Unfenced.of(reader);
    }

    String head(int length) throws IOException {
        try (Reader reader = open()) {
            char[] head = new char[length];
            return new String(head, 0, Math.max(0, reader.read(head)));
        }
    }

    private static @Nullable Charset marked(byte[] head) {
        for (Charset charset : List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
                return charset;
            }
        }
        return null;
    }

    /** UTF-16 shows in the zero half of each delimiter and Latin letter. Null leaves the one-byte encodings. */
    private static @Nullable Charset unmarked(byte[] head) {
        int length = head.length;
        while (length > 0 && head[length - 1] == 0) {
            length--;
        }
        int[] zeros = new int[2];
        for (int at = 0; at < length; at++) {
            zeros[at & 1] += head[at] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most == 0 && (length > 0 || head.length == 0)) {
            return null;
        }
        if (most * 16 < length || Math.min(zeros[0], zeros[1]) * 8 >= most) {
            throw FileDamage.unsupported("a binary file, not text");
        }
        return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }

    private static Charset named(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new BadInputException(
                    "invalid-value", "unknown encoding " + quote(name) + "; try one such as windows-1251 or Shift_JIS");
        }
    }

    /** Decodes the whole file, so that a bad byte is refused with its line, not replaced. */
    private void verify() throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(1 << 15);
        CharBuffer letters = CharBuffer.allocate(1 << 17);
        Lines lines = new Lines();
        try (InputStream in = source.open()) {
            for (boolean ended = false; !ended; ) {
                int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
                ended = read < 0;
                bytes.position(bytes.position() + Math.max(0, read)).flip();
                CoderResult result = decoder.decode(bytes, letters.clear(), ended);
                for (int at = 0; at < letters.position(); at++) {
                    lines.pass(letters.get(at));
                }
                if (result.isError()) {
                    throw new FileDamage(
                            lines.number, "invalid-encoding", "these bytes are not " + charset.name() + "; " + ADVICE);
                }
                bytes.compact();
            }
        }
    }

    /** Counts lines, however they end. */
    private static final class Lines {
        private long number = 1;
        private int previous;

        void pass(int letter) {
            number += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
            previous = letter;
        }
    }

    /** Tells UTF-8 from Windows-1252, and both from a mix of them or another code page. */
    private static final class Survey {
        private static final String UNDEFINED = "\u0081\u008D\u008F\u0090\u009D";

        /** Accented letters in DOS and Mac code pages; in Windows-1252, signs that never follow a small letter. */
        private static final String ODD_IN_A_WORD = "\u0082\u0083\u0084\u0087\u0088\u008A\u008E\u009F";

        /** No Western word has this many accented letters in a row. */
        private static final int FOREIGN_RUN = 5;

        private final Lines lines = new Lines();
        private long sequences;
        private long strays;
        private long firstStray;
        private long firstForeign;
        private int awaited;
        private int lead;
        private int run;

        Charset of(Source source) throws IOException {
            try (InputStream in = source.open()) {
                byte[] buffer = new byte[1 << 16];
                for (int read; (read = in.read(buffer)) >= 0; ) {
                    for (int at = 0; at < read; at++) {
                        pass(buffer[at] & 0xFF);
                    }
                }
            }
            pass(' ');
            if (strays == 0) {
                return UTF_8;
            }
            if (firstForeign > 0 && sequences < strays * 4) {
                throw Settleable.by(
                        new FileDamage(
                                firstForeign,
                                "invalid-encoding",
                                "the text is neither UTF-8 nor Windows-1252; " + ADVICE),
                        "encoding",
                        CodePages.likeliest(source));
            }
            // Windows-1252 forms a valid UTF-8 sequence only by rare accident.
            if (sequences * 20 > strays) {
                throw new FileDamage(
                        firstStray,
                        "invalid-encoding",
                        "this row is not UTF-8, though other text in the file is; " + ADVICE);
            }
            return WINDOWS_1252;
        }

        private void pass(int octet) {
            if (octet >= 0x80 || awaited > 0) {
                followUtf8(octet);
            }
            run = octet >= 0x80 && octet != 0xA0 ? run + 1 : 0;
            if (run > 0 && firstForeign == 0 && isForeign(octet)) {
                firstForeign = lines.number;
            }
            lines.pass(octet);
        }

        private boolean isForeign(int octet) {
            boolean inWord = lines.previous >= 'a' && lines.previous <= 'z';
            return run >= FOREIGN_RUN || UNDEFINED.indexOf(octet) >= 0 || (inWord && ODD_IN_A_WORD.indexOf(octet) >= 0);
        }

        private void followUtf8(int octet) {
            if (awaited > 0) {
                int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
                int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
                lead = 0;
                if (octet >= least && octet <= most) {
                    sequences += --awaited == 0 ? 1 : 0;
                    return;
                }
                awaited = 0;
                stray();
            }
            if (octet >= 0xC2 && octet <= 0xF4) {
                lead = octet;
                awaited = octet < 0xE0 ? 1 : octet < 0xF0 ? 2 : 3;
            } else if (octet >= 0x80) {
                stray();
            }
        }

        private void stray() {
            if (strays++ == 0) {
                firstStray = lines.number;
            }
        }
    }
}
