package dev.muster.formats.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/** Text that was copied with its Markdown fence. The fence's lines are left empty, so that rows keep their numbers. */
final class Unfenced extends Reader {
    private static final String FENCE = "```";

    private final BufferedReader text;
    private boolean atLineStart = true;

    private Unfenced(BufferedReader text) {
        this.text = text;
    }

    /** The text itself, unless it starts with a fence. */
    static BufferedReader of(BufferedReader text) throws IOException {
        return isAtFence(text) ? new BufferedReader(new Unfenced(text)) : text;
    }

    @Override
    public int read(char[] into, int from, int most) throws IOException {
        int count = 0;
        for (int letter; count < most && (letter = next()) >= 0; ) {
            into[from + count++] = (char) letter;
        }
        return count == 0 && most > 0 ? -1 : count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private int next() throws IOException {
        int letter = atLineStart && isAtFence(text) && text.readLine() != null ? '\n' : text.read();
        atLineStart = letter == '\n' || letter == '\r';
        return letter;
    }

    private static boolean isAtFence(BufferedReader text) throws IOException {
        text.mark(FENCE.length() + 1);
        int matched = 0;
        while (matched < FENCE.length() && text.read() == FENCE.charAt(matched)) {
            matched++;
        }
        text.reset();
        return matched == FENCE.length();
    }
}
